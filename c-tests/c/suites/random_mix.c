/* Everything at random, from the seed alone. `make soak` runs this with one seed after another. */
#include "harness.h"

static size_t random_partner(size_t un) {
    switch (random_word() % 4) {
    case 0: return un;
    case 1: return random_size(un);
    default: return random_between(un / 3 + 1, un);
    }
}

static size_t random_length(size_t longest) {
    size_t n = random_size(longest);
    if (random_word() % 4) return n;
    /* Beside m 2^k, where transform lengths change. */
    unsigned low_bits = MAX(61 - __builtin_clzll(n), 0);
    n = (n >> low_bits << low_bits) + random_between(0, 2) - 1;
    return MAX(n, 1);
}

/* Turns u into a multiple of v, or a square, or one less than that. */
static void move_to_a_boundary(job *j) {
    natural u = trimmed(u_of(j)), v = trimmed(v_of(j)), remainder;
    if (j->operation <= MPN_TDIV_QR)
        reference_divrem(u, v, &remainder);
    else
        reference_sqrtrem(u, &remainder);
    natural moved = difference_of(u, remainder);
    if (!is_zero(moved) && random_word() % 2) moved = one_less(moved);
    if (moved.n == u.n) memcpy(u.p, moved.p, u.n * sizeof(limb));
}

static job random_job_beyond_products(size_t longest) {
    operation op = random_between(PRODUCTS, OPERATIONS - 1);
    size_t un = random_length(longest / relative_cost(op));
    size_t vn = random_word() % 3 ? random_partner(un) : MAX(usual_partner(op, un), 1);
    kind u = random_word() % 3 ? random_kind() : RANDOM, v = random_word() % 2 ? random_kind() : u;
    job j = random_word() % 8 ? new_job(op, un, vn, u, v) : new_job(op, vn, un, u, v);
    vary_call(&j);
    vary_modulus(&j);
    if (op <= MPN_SQRTREM && random_word() % 2) move_to_a_boundary(&j);
    if (j.vn <= 200 || random_word() % 2) {
        j.e = new_natural(random_size(1 + 100 / (j.vn + 1)), random_kind());
        j.e.p[j.e.n - 1] >>= random_between(j.vn <= 200 ? 0 : 50, 63);
    }
    return j;
}

static job random_job(size_t longest) {
    if (!*options.algorithm && random_word() % 3 == 0) return random_job_beyond_products(longest);
    operation op = random_word() % 3 ? random_between(0, PRODUCTS - 1) : MUL_WITH;
    int algorithm = random_between(0, algorithm_count() - 1);
    if (*options.algorithm) algorithm = bigmul_algorithm_from_name(options.algorithm);
    size_t cutoff = op == MUL_WITH_CUTOFF ? random_size(128) : 0;
    limb exponent = random_size(100) - 1;

    if (op == MUL_WITH || op == MUL_WITH_CUTOFF) longest = MIN(longest, longest_for(algorithm));
    if (op == MUL_WITH_CUTOFF) longest = MIN(longest, 64 * cutoff);
    if (op == MUL_TOOM) longest = MIN(longest, 20000);
    if (op == POW) longest = longest / (exponent + 1) + 1;

    size_t un = random_length(longest), vn = needs_equal_lengths(op) ? un : random_partner(un);
    kind u = random_word() % 3 ? random_kind() : RANDOM, v = random_word() % 2 ? random_kind() : u;
    unsigned form = random_word() % 5;
    job j = form == 0   ? new_square_job(op, un, u)
            : form == 1 ? new_job(op, vn, un, u, v)
                        : new_job(op, un, vn, u, v);

    j.algorithm = algorithm;
    j.cutoff = cutoff;
    j.exponent = exponent;
    j.ku = random_between(2, 16);
    j.kv = random_between(2, 16);
    j.prepared_for = random_word() % 2 ? j.un : random_size(2 * j.un);
    j.from = random_between(0, j.un + j.vn);
    j.count = random_between(0, j.un + j.vn - j.from);
    j.modulus = random_word() % 4 ? un : random_size(2 * un);
    if (random_word() % 2)
        j.modulus = (op == MULMOD_BNM1 ? bigmul_mulmod_bnm1_next_size
                                       : bigmul_mulmod_bnp1_next_size)(j.modulus);
    return j;
}

TEST(operations_shapes_and_settings) {
    static const unsigned worker_counts[] = {1, 1, 1, 2, 2, 3, 8, 64};
    if (options.seed % 3 == 0) use_host_allocator();
    for (size_t round = 0; round < unless_quick(1500, 150); round++) {
        size_t mark = naturals_mark();
        job j = random_job(round % 50 == 49 ? unless_quick(1 << 20, 3000)
                                            : unless_quick(1 << 16, 1000));
        limb *expected = expected_result(&j);

        size_t product = (j.un + j.vn) * sizeof(limb),
               least = reports_failure(j.operation) ? product / 4 : sufficient_memory(&j);
        size_t most = sufficient_memory(&j) + 2 * product;
        size_t limit = random_word() % 4 ? 0 : random_between(least, most);
        bigmul_set_memory_limit(limit);
        bigmul_set_threads(worker_counts[random_word() % COUNT(worker_counts)]);
        if (random_word() % 50 == 0) bigmul_release_memory();

        CHECK_THAT(check_job_or_refusal(&j, expected) || limit > 0, "refused without a limit");
        bigmul_set_memory_limit(0);
        free(expected);
        free_job(&j);
        free_naturals_since(mark);
    }
}
