/* Quotients and remainders, by every function and in every form. */
#include "harness.h"

static void check_division(natural n, natural d, const char *n_is, const char *d_is, natural q,
                           natural r) {
    for (operation op = DIVREM; op <= MPN_TDIV_QR; op++) {
        job j = job_on(op, n.p, n.n, d.p, d.n);
        j.u_is = n_is;
        j.v_is = d_is;
        if (op == MPN_TDIV_QR) j.vn = trimmed(d).n;
        if (op == MPN_TDIV_QR && j.un < j.vn) continue;
        bigmul_modulus *handle = NULL;
        if (takes_handle(op)) CHECK_EQUAL(bigmul_modulus_new(&handle, d.p, d.n), BIGMUL_OK);
        j.handle = handle;
        check_every_form(j, q, r);
        bigmul_modulus_free(handle);
    }
}

static void check_kinds(size_t nn, size_t dn, kind n_kind, kind d_kind) {
    size_t mark = naturals_mark();
    natural n = new_natural(nn, n_kind), d = new_natural(dn, d_kind), r;
    if (!is_zero(d)) {
        natural q = reference_divrem(n, d, &r);
        check_division(n, d, kind_name(n_kind), kind_name(d_kind), q, r);
    }
    free_naturals_since(mark);
}

/* The dividend is built from the results, so that no other division is trusted. */
static void check_built(natural q, natural d, natural r, const char *n_is, const char *d_is) {
    check_division(sum_of(product_of(q, d), r), d, n_is, d_is, q, r);
}

/* An estimate that is off by any amount at all gives a wrong quotient for one of these two. */
static void check_beside_multiple(natural q, natural d, const char *d_is) {
    check_built(q, d, (natural){0}, "q d", d_is);
    check_built(q, d, one_less(d), "q d + d - 1", d_is);
}

/* Those with the largest and the smallest reciprocals, and those whose top limbs mislead most. */
static const char *const HARD_DIVISORS[] = {
    "B^n - 1",     "B^n / 2",       "B^n / 2 + 1",      "B^n / 2 - 1", "B^(n-1)",
    "B^(n-1) + 1", "2 B^(n-1) - 1", "top bit and ones", "long runs",   "random",
};

static natural hard_divisor(size_t index, size_t n) {
    natural half = new_natural(n, TOP_BIT), unit = power_of_two(64 * (n - 1));
    switch (index) {
    case 0: return new_natural(n, ALL_ONES);
    case 1: return half;
    case 2: return one_more(half);
    case 3: return one_less(half);
    case 4: return unit;
    case 5: return one_more(unit);
    case 6: return one_less(sum_of(unit, unit));
    case 7: return sum_of(half, one_less(power_of_two(64 * (n - random_size(n)))));
    case 8: return sum_of(half, shifted_down(new_natural(n, LONG_RUNS), 1));
    default: return new_natural(n, RANDOM);
    }
}

/* Runs of ones and zeros put the same boundary cases at the end of every block of the quotient. */
static const kind HARD_QUOTIENTS[] = {ALL_ONES,      TOP_BIT,       RANDOM,     LONG_RUNS,
                                      LOW_HALF_ONES, LOW_HALF_ZERO, EDGE_LIMBS, SPARSE};

static void check_hard(size_t qn, size_t dn, size_t divisor, size_t quotient) {
    size_t mark = naturals_mark();
    check_beside_multiple(new_natural(qn, HARD_QUOTIENTS[quotient]), hard_divisor(divisor, dn),
                          HARD_DIVISORS[divisor]);
    free_naturals_since(mark);
}

static void check_any_hard(size_t qn, size_t dn) {
    size_t divisor = random_word() % COUNT(HARD_DIVISORS);
    check_hard(qn, dn, divisor, random_word() % COUNT(HARD_QUOTIENTS));
}

TEST(every_small_shape) {
    for (size_t dn = 1; dn <= unless_quick(36, 6); dn++) {
        for (size_t nn = 0; nn <= unless_quick(72, 12); nn++) {
            check_kinds(nn, dn, RANDOM, RANDOM);
            check_kinds(nn, dn, EDGE_LIMBS, EDGE_LIMBS);
            if (nn > dn) check_any_hard(nn - dn, dn);
        }
    }
}

/* Limbs of 0, 1, B / 2 and B - 1 reach the rare corrections of a quotient limb. */
TEST(every_pair_of_edge_limbs) {
    static const limb edges[] = {0, 1, (limb)1 << 63, LIMB_MAX};
    for (size_t code = 0; code < 1 << 14; code += unless_quick(1, 101)) {
        size_t mark = naturals_mark();
        natural both = new_natural(7, ZERO), n = {both.p, 4}, d = {both.p + 4, 3}, r;
        for (size_t i = 0; i < both.n; i++) both.p[i] = edges[code >> 2 * i & 3];
        if (!is_zero(d)) {
            natural q = reference_divrem(n, d, &r);
            check_division(n, d, "edge limbs", "edge limbs", q, r);
        }
        free_naturals_since(mark);
    }
}

TEST(each_kind_by_each_kind) {
    static const size_t shapes[][2] = {{9, 1}, {7, 2}, {11, 5}, {61, 30}, {250, 110}};
    for (size_t i = 0; i < unless_quick(COUNT(shapes), 3); i++)
        for (kind n = 0; n < KINDS; n++)
            for (kind d = 0; d < KINDS; d += unless_quick(1, 6))
                check_kinds(shapes[i][0], shapes[i][1], n, d);
}

TEST(every_shift_of_the_divisor) {
    for (size_t dn = 1; dn <= unless_quick(300, 3); dn = dn < 3 ? dn + 1 : 9 * dn) {
        for (unsigned bits = 0; bits < 64; bits++) {
            natural d = shifted_down(hard_divisor(bits % 2 ? 0 : 8, dn), bits);
            check_beside_multiple(new_natural(dn + bits % 3, RANDOM), d, "shifted");
        }
    }
}

TEST(hard_quotients_by_hard_divisors) {
    static const size_t shapes[][2] = {{1, 1},  {5, 1},   {1, 2},   {6, 2},    {3, 3},    {1, 40},
                                       {2, 17}, {24, 24}, {70, 31}, {20, 130}, {160, 160}};
    for (size_t i = 0; i < unless_quick(COUNT(shapes), 5); i++)
        for (size_t divisor = 0; divisor < COUNT(HARD_DIVISORS); divisor++)
            for (size_t quotient = 0; quotient < unless_quick(COUNT(HARD_QUOTIENTS), 2); quotient++)
                check_hard(shapes[i][0], shapes[i][1], divisor, quotient);
}

TEST(growing_lengths) {
    for (size_t n = 30; n <= unless_quick(6000, 300);
         n += 1 + n / unless_quick(n < 1000 ? 30 : 8, 2)) {
        check_kinds(2 * n, n, RANDOM, RANDOM);
        check_any_hard(random_between(n / 3, 2 * n), n);
    }
    for (size_t divisor = 0; divisor < unless_quick(COUNT(HARD_DIVISORS), 0); divisor++)
        check_hard(1500 + divisor, 1500, divisor, divisor % 2);
}

TEST(short_quotients_and_short_divisors) {
    for (size_t shorter = 1; shorter <= unless_quick(700, 40);
         shorter += 1 + shorter / unless_quick(5, 1)) {
        size_t longer = random_between(4, 12) * shorter + unless_quick(1000, 100);
        check_any_hard(shorter, longer);
        check_any_hard(longer, shorter);
    }
}

TEST(zero_top_limbs) {
    for (size_t n = 1; n <= unless_quick(1000, 30); n = 3 * n + 1) {
        for (size_t padding = 1; padding <= 3 * n; padding *= 3) {
            natural q = new_natural(n, RANDOM), d = new_natural(n, RANDOM), r = one_less(d);
            natural dividend = sum_of(product_of(q, d), r);
            natural long_n = resized(dividend, 2 * n + padding), long_d = resized(d, n + padding);
            check_division(long_n, d, "padded", "random", q, r);
            check_division(dividend, long_d, "random", "padded", q, r);
            check_division(resized(r, 2 * n + padding), long_d, "padded d - 1", "padded",
                           (natural){0}, r);
        }
    }
}

TEST(a_number_by_itself) {
    for (size_t n = 1; n <= 300; n *= 4) {
        natural x = new_natural(n, RANDOM);
        check_division(x, x, "random", "the same", small_natural(1), (natural){0});
    }
}
