/* Residues that stay in their own form, and the weighted transform behind some of them. */
#include "harness.h"

enum { SLOTS = 5, LINE = 8 };

/* Residues at any alignment, and the numbers that they should stand for. */
typedef struct {
    natural m;
    const char *is;
    bigmul_modulus *handle;
    size_t len;
    limb *room[SLOTS], *x[SLOTS];
    natural value[SLOTS];
    size_t mark;
} ring;

typedef enum { TIMES, PLUS, MINUS } arithmetic;

static void set(ring *r, size_t slot, natural number) {
    CHECK_EQUAL(bigmul_residue_from(r->x[slot], number.p, number.n, r->handle), BIGMUL_OK);
    r->value[slot] = reference_mod(number, r->m);
}

static ring new_ring(natural m, const char *is) {
    ring r = {m, is, .mark = naturals_mark()};
    note("modulo %zu limbs (%s) that end %#" PRIx64, m.n, is, m.p[m.n - 1]);
    CHECK_EQUAL(bigmul_modulus_new(&r.handle, m.p, m.n), BIGMUL_OK);
    r.len = bigmul_residue_limbs(r.handle);
    for (size_t slot = 0; slot < SLOTS; slot++) {
        r.room[slot] = new_operand(r.len + LINE, RANDOM);
        r.x[slot] = r.room[slot] + random_word() % LINE;
    }
    return r;
}

static void free_ring(ring *r) {
    for (size_t slot = 0; slot < SLOTS; slot++) free(r->room[slot]);
    bigmul_modulus_free(r->handle);
    free_naturals_since(r->mark);
}

static natural value_of(const ring *r, size_t slot) {
    natural number = new_natural(r->m.n, ALL_ONES);
    CHECK_EQUAL(bigmul_residue_to(number.p, r->x[slot], r->handle), BIGMUL_OK);
    return number;
}

static void check_slot(const ring *r, size_t slot) {
    CHECK(compare_naturals(value_of(r, slot), r->value[slot]) == 0);
}

static int call(const ring *r, arithmetic op, size_t x, size_t a, size_t b) {
    return (op == TIMES  ? bigmul_residue_mul
            : op == PLUS ? bigmul_residue_add
                         : bigmul_residue_sub)(r->x[x], r->x[a], r->x[b], r->handle);
}

static void apply(ring *r, arithmetic op, size_t x, size_t a, size_t b) {
    CHECK_EQUAL(call(r, op, x, a, b), BIGMUL_OK);
    natural u = r->value[a], v = r->value[b];
    r->value[x] = reference_mod(op == TIMES  ? product_of(u, v)
                                : op == PLUS ? sum_of(u, v)
                                             : difference_of(sum_of(u, r->m), v),
                                r->m);
}

static void move(ring *r, size_t slot) {
    r->x[slot] = memmove(r->room[slot] + random_word() % LINE, r->x[slot], r->len * sizeof(limb));
}

/* Products with up to so many sums between them. The last two slots are never written. */
static void check_chain(natural m, const char *is, size_t products, size_t most_sums) {
    ring r = new_ring(m, is);
    set(&r, 0, new_natural(m.n, RANDOM));
    set(&r, 1, one_less(m));
    set(&r, 2, new_natural(random_size(3 * m.n), random_kind()));
    set(&r, 3, new_natural(m.n, RANDOM));
    set(&r, 4, small_natural(random_size(LIMB_MAX)));
    for (size_t slot = 0; slot < SLOTS; slot++) check_slot(&r, slot);
    while (products--) {
        size_t x = 0;
        for (size_t sums = random_size(most_sums + 1) - 1; sums > 0; sums--) {
            x = random_word() % 3;
            apply(&r, random_between(PLUS, MINUS), x, random_word() % 2 ? x : random_word() % SLOTS,
                  random_word() % SLOTS);
        }
        if (random_word() % 2) move(&r, random_word() % SLOTS);
        size_t product = random_word() % 3;
        apply(&r, TIMES, product, x, random_word() % 2 ? x : random_word() % SLOTS);
        check_slot(&r, product);
    }
    free_ring(&r);
}

TEST(long_chains_of_sums_between_products) {
    static const limb small[] = {1, 2, 3, 10, (limb)1 << 63, LIMB_MAX};
    for (size_t i = 0; i < COUNT(small); i++)
        check_chain(resized(small_natural(small[i]), 1 + i % 3), "one limb", 10, 100);
    for (size_t n = 1; n <= unless_quick(400, 30); n += 1 + n / unless_quick(12, 2)) {
        size_t mark = naturals_mark();
        natural odd = odd_modulus(n, RANDOM);
        odd.p[n - 1] = odd.p[n - 1] >> random_word() % 64 | 1;
        check_chain(odd, "odd", 6, unless_quick(300, 40));
        check_chain(resized(odd_modulus(n, random_kind()), n + 1), "padded", 3, 40);
        check_chain(product_of(odd, power_of_two(random_size(64 * n))), "even", 4, 40);
        check_chain(power_of_two(random_size(64 * n)), "2^k", 2, 10);
        check_chain(random_special_modulus(n), "k 2^n + c", 3, 40);
        check_chain(special_modulus(1, 64 * n, n % 2, 1), "B^n + 1 or B^n - 1", 3, 40);
        free_naturals_since(mark);
    }
    for (size_t n = 20000; n < unless_quick(60000, 21000); n += n / 8)
        check_chain(special_modulus(n % 3 ? 1 : 1023, n, n % 2, 1), "weighted", 8, 300);
}

/* A weighted residue has a word for each digit, and a few more. */
static size_t residue_limbs(limb k, size_t exponent, bool minus) {
    size_t mark = naturals_mark();
    natural m = special_modulus(k, exponent, minus, 1);
    bigmul_modulus *handle;
    CHECK_EQUAL(bigmul_modulus_new(&handle, m.p, m.n), BIGMUL_OK);
    size_t len = bigmul_residue_limbs(handle);
    bigmul_modulus_free(handle);
    free_naturals_since(mark);
    return len;
}

/* The digits are 1, 3, 5, 7 or 9 times a power of two: as many as fit in the residue. */
static size_t digit_count(size_t len) {
    size_t most = 0;
    for (size_t odd = 1; odd <= 9; odd += 2)
        for (size_t count = odd; count < len; count *= 2) most = MAX(most, count);
    return most;
}

/* The number whose form has every digit near one of its extremes: digit j at bit j log2(k 2^n) /
 * count, rounded up, of the number over k. */
static natural extreme_digits(const ring *r, limb k, size_t exponent, bool alternate) {
    size_t count = digit_count(r->len);
    double bits = exponent, rest = k;
    for (double bit = 1; bit > 1e-12; rest *= rest, bit /= 2)
        while (rest >= 2) rest /= 2, bits += bit;
    natural parts[2] = {new_natural(r->m.n + 1, ZERO), new_natural(r->m.n + 1, ZERO)};
    for (size_t j = 1; j < count; j++) {
        /* Half the next digit's unit, less a 64th of that, so that no carry changes its sign. */
        size_t top = (size_t)(bits * j / count - 1e-7);
        for (size_t bit = top - 6; bit < top; bit++)
            parts[alternate && j % 2].p[bit / 64] |= (limb)1 << bit % 64;
    }
    natural number = difference_of(sum_of(parts[0], product_of(r->m, small_natural(2))), parts[1]);
    return product_of(number, small_natural(k));
}

static void check_weighted(limb k, size_t exponent, bool minus) {
    size_t mark = naturals_mark();
    ring r = new_ring(special_modulus(k, exponent, minus, 1), "weighted");
    note("%" PRIu64 " 2^%zu %c 1", (uint64_t)k, exponent, minus ? '-' : '+');
    natural extreme = reference_mod(extreme_digits(&r, k, exponent, false), r.m);
    const natural numbers[] = {
        new_natural(r.m.n, RANDOM),
        extreme,
        difference_of(r.m, extreme),
        extreme_digits(&r, k, exponent, true),
        one_less(r.m),
        power_of_two(exponent),
        small_natural(1),
        new_natural(0, ZERO),
    };
    set(&r, 1, numbers[0]);
    for (size_t i = 0; i < (r.m.n < 2000 ? COUNT(numbers) : 2); i++) {
        set(&r, 0, numbers[i]);
        apply(&r, TIMES, 2, 0, 1);
        apply(&r, TIMES, 0, 0, 0);
        apply(&r, MINUS, 0, 0, 2);
        check_slot(&r, 0);
    }
    free_ring(&r);
    free_naturals_since(mark);
}

/* Returns the next exponent that has another length. */
static size_t check_last_of_its_length(limb k, size_t low, bool minus) {
    size_t len = residue_limbs(k, low, minus), high = low + low / 3;
    CHECK_THAT(len > low / 21, "no weighted transform for %zu", low);
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(residue_limbs(k, middle, minus) == len ? &low : &high) = middle;
    }
    check_weighted(k, low, minus);
    check_weighted(k, high, minus);
    return high;
}

TEST(extreme_digits_on_both_sides_of_each_change_of_length) {
    static const limb ks[] = {1, 3, 1023};
    for (size_t i = 0; i < unless_quick(COUNT(ks), 2); i++) {
        for (int minus = 0; minus < 2; minus++) {
            size_t n = i == 2 ? 32000 : 20000, end = unless_quick(i == 0 ? 300000 : 70000, 22000);
            while (n < end) n = check_last_of_its_length(ks[i], n, minus);
        }
    }
}

HOST_TEST(long_weighted_transforms_and_what_lies_past_them) {
    if (options.quick) skip("they are too long");
    check_weighted(1, 2000003, options.workers == 1);
    check_weighted(16383, 60001, options.workers == 1);
    check_chain(special_modulus(16383, 2000037, options.workers != 1, 1), "too long", 1, 2);
    check_chain(special_modulus(16385, 60001, options.workers != 1, 1), "too large a k", 2, 2);
}

/* The lowest limb of what s = 4 becomes after p - 2 steps of s = s^2 - 2, modulo 2^p - 1. */
static limb lucas_lehmer(size_t p, bool *is_zero_at_last) {
    ring r = new_ring(special_modulus(1, p, true, 1), "2^p - 1");
    set(&r, 0, small_natural(4));
    set(&r, 1, small_natural(2));
    for (size_t step = 2; step < p; step++)
        CHECK(call(&r, TIMES, 0, 0, 0) == BIGMUL_OK && call(&r, MINUS, 0, 0, 1) == BIGMUL_OK);
    natural last = value_of(&r, 0);
    *is_zero_at_last = is_zero(last);
    limb lowest = last.p[0];
    free_ring(&r);
    return lowest;
}

/* Any wrong result would say "composite" too, so the last residue is checked. GMP gave it. */
TEST(mersenne_numbers) {
    bool is_prime;
    lucas_lehmer(unless_quick(86243, 521), &is_prime);
    CHECK(is_prime);
    CHECK_EQUAL(lucas_lehmer(unless_quick(86249, 1277), &is_prime),
                options.quick ? 0x5613a480590e78ba : 0x422c56c4f9e3f2e3);
    CHECK(!is_prime);
}

/* By Proth's theorem, k 2^n + 1 is prime if some number's power k 2^(n-1) is -1. */
TEST(a_proth_prime_by_residues_and_by_a_power) {
    size_t n = unless_quick(20909, 189);
    ring r = new_ring(special_modulus(3, n, false, 1), "3 2^n + 1");
    set(&r, 0, small_natural(5 * 5 * 5));
    for (size_t step = 1; step < n; step++) CHECK_EQUAL(call(&r, TIMES, 0, 0, 0), BIGMUL_OK);
    r.value[0] = one_less(r.m);
    check_slot(&r, 0);
    natural exponent = shifted_down(r.m, 1), power = new_natural(r.m.n, RANDOM);
    CHECK_EQUAL(bigmul_powm(power.p, &(limb){5}, 1, exponent.p, exponent.n, r.m.p, r.m.n),
                BIGMUL_OK);
    CHECK(compare_naturals(power, r.value[0]) == 0);
    free_ring(&r);
}

static void for_each_form(void (*check)(ring *)) {
    const natural moduli[] = {
        odd_modulus(1, RANDOM),
        odd_modulus(4, RANDOM),
        odd_modulus(12, RANDOM),
        odd_modulus(20, RANDOM),
        odd_modulus(70, RANDOM),
        odd_modulus(unless_quick(3000, 250), RANDOM),
        product_of(odd_modulus(20, RANDOM), power_of_two(3)),
        product_of(odd_modulus(20, RANDOM), power_of_two(unless_quick(300000, 300))),
        special_modulus(1, 1279, true, 1),
        special_modulus(1, 20011, true, 1),
        special_modulus(5, unless_quick(200003, 24001), false, 1),
    };
    for (size_t i = 0; i < COUNT(moduli); i++) {
        ring r = new_ring(moduli[i], "of each form");
        check(&r);
        free_ring(&r);
    }
}

static void check_garbage(ring *r) {
    fenced area = map_fenced(r->len * sizeof(limb));
    for (kind k = 0; k < KINDS; k += unless_quick(1, 4)) {
        r->x[0] = k % 2 ? area.start : area.end - r->len;
        for (int op = TIMES; op <= MINUS; op++) {
            fill(r->x[0], r->len, k);
            fill(r->x[1], r->len, random_kind());
            /* A small first limb may pass for a small norm. */
            r->x[0][0] >>= random_word() % 64;
            value_of(r, 0);
            CHECK_EQUAL(call(r, op, 2, 0, 0), BIGMUL_OK);
            CHECK_EQUAL(call(r, op, 0, 0, random_word() % 2), BIGMUL_OK);
            CHECK_EQUAL(call(r, TIMES, 0, 2, 0), BIGMUL_OK);
        }
    }
    set(r, 0, new_natural(r->m.n, RANDOM));
    apply(r, TIMES, 0, 0, 0);
    check_slot(r, 0);
    unmap_fenced(area);
}

TEST(garbage_does_no_harm) {
    for_each_form(check_garbage);
}

static size_t refusals;

static void check_status(int status, const limb *output, natural before) {
    if (status == BIGMUL_OK) return;
    CHECK_EQUAL(status, BIGMUL_ERROR_OUT_OF_MEMORY);
    CHECK_THAT(memcmp(output, before.p, before.n * sizeof(limb)) == 0, "the output changed");
    refusals++;
}

static void check_without_memory(ring *r) {
    natural number = new_natural(2 * r->m.n, RANDOM), result = new_natural(r->m.n, RANDOM);
    for (size_t b = 0; b < 2; b++) {
        set(r, 0, number);
        set(r, 1, new_natural(r->m.n, RANDOM));
        move(r, 0);
        natural before = resized((natural){r->x[0], r->len}, r->len);
        bigmul_set_memory_limit(1);
        check_status(call(r, TIMES, 0, 0, b), r->x[0], before);
        before = resized((natural){r->x[0], r->len}, r->len);
        check_status(bigmul_residue_from(r->x[0], number.p, number.n, r->handle), r->x[0], before);
        before = resized(result, result.n);
        check_status(bigmul_residue_to(result.p, r->x[1], r->handle), result.p, before);
        CHECK_EQUAL(call(r, PLUS, 2, 1, 1), BIGMUL_OK);
        bigmul_set_memory_limit(0);
    }
}

TEST(lack_of_memory_leaves_the_output_untouched) {
    for_each_form(check_without_memory);
    CHECK(options.quick || refusals >= 6);
}

static ring shared;

static void use_shared_ring(unsigned index) {
    ring r = shared;
    r.x[0] = new_limbs(r.len);
    set(&r, 0, small_natural(index));
    for (int round = 0; round < 4; round++) {
        apply(&r, PLUS, 0, 0, 1);
        apply(&r, TIMES, 0, 1, 0);
    }
    check_slot(&r, 0);
    free(r.x[0]);
}

static void check_sharing(ring *r) {
    set(r, 1, new_natural(r->m.n, RANDOM));
    move(r, 1);
    shared = *r;
    run_together(4, use_shared_ring);
}

TEST(threads_share_a_modulus_and_an_operand) {
    for_each_form(check_sharing);
}
