/* Square roots and their remainders, by both functions and in every form. */
#include "harness.h"

static void check_root(natural n, const char *n_is, natural s, natural r) {
    job j = job_on(SQRTREM, n.p, n.n, NULL, 0);
    j.u_is = n_is;
    check_every_form(j, s, r);
    j.operation = MPN_SQRTREM;
    j.un = trimmed(n).n;
    if (j.un > 0) check_every_form(j, s, r);
}

static void check_kind(size_t nn, kind k) {
    size_t mark = naturals_mark();
    natural n = new_natural(nn, k), r, s = reference_sqrtrem(n, &r);
    check_root(n, kind_name(k), s, r);
    free_naturals_since(mark);
}

/* The operand is built from the results, so that no other root is trusted. */
static void check_beside_square(natural s) {
    size_t mark = naturals_mark();
    natural square = product_of(s, s), twice = sum_of(s, s);
    check_root(square, "s^2", s, (natural){0});
    check_root(sum_of(square, twice), "(s + 1)^2 - 1", s, twice);
    if (!is_zero(s)) {
        natural r = random_word() % 2 ? small_natural(1) : s;
        check_root(sum_of(square, r), "s^2 + 1 or s^2 + s", s, r);
    }
    free_naturals_since(mark);
}

static void check_beside_any_square(size_t sn, kind k) {
    size_t mark = naturals_mark();
    check_beside_square(
        shifted_down(new_natural(sn, k), random_word() % 2 * random_between(1, 63)));
    free_naturals_since(mark);
}

TEST(each_kind_at_every_small_length) {
    for (size_t n = 0; n <= unless_quick(80, 8); n++) {
        for (kind k = 0; k < KINDS; k++) {
            check_kind(n, k);
            check_beside_any_square(n, k);
        }
    }
}

/* These meet every shift that normalises, and both ends of every interval of a first guess. */
TEST(roots_of_one_limb) {
    for (limb top = 0; top < 2048; top += unless_quick(1, 97)) {
        for (unsigned shift = 0; shift <= 53; shift += top < 16 ? 1 : 21 + top % 12) {
            size_t mark = naturals_mark();
            check_beside_square(small_natural(top << shift));
            check_beside_square(small_natural(((top + 1) << shift) - 1));
            natural n = small_natural(top << shift), r, s = reference_sqrtrem(n, &r);
            check_root(n, "a short head", s, r);
            free_naturals_since(mark);
        }
    }
    for (size_t round = 0; round < unless_quick(10000, 50); round++)
        check_beside_any_square(1 + round % 2, RANDOM);
}

TEST(beside_powers_of_two) {
    for (size_t bit = 0; bit <= unless_quick(40000, 1000);
         bit += bit < unless_quick(400, 70) ? 1 : bit / 7) {
        size_t mark = naturals_mark();
        natural power = power_of_two(bit), odd_power = power_of_two(2 * bit + 1), r;
        check_beside_square(power);
        check_beside_square(one_less(power));
        natural s = reference_sqrtrem(odd_power, &r);
        check_root(odd_power, "an odd power of two", s, r);
        check_beside_square(s);
        free_naturals_since(mark);
    }
}

TEST(growing_lengths) {
    static const kind kinds[] = {RANDOM,        ALL_ONES,   LONG_RUNS, LOW_HALF_ONES,
                                 LOW_HALF_ZERO, EDGE_LIMBS, SPARSE};
    for (size_t n = 40; n <= unless_quick(8000, 300);
         n += 1 + n / unless_quick(n < 1000 ? 30 : 8, 2)) {
        check_kind(2 * n - random_word() % 2, random_word() % 2 ? RANDOM : random_kind());
        check_beside_any_square(n, kinds[random_word() % COUNT(kinds)]);
    }
    for (size_t i = 0; i < unless_quick(COUNT(kinds), 0); i++)
        check_beside_square(new_natural(2000 + i, kinds[i]));
}

TEST(zero_top_limbs) {
    for (size_t n = 1; n <= unless_quick(1000, 30); n = 3 * n + 1) {
        for (size_t padding = 1; padding <= 3 * n; padding += 1 + padding / 2 * 3) {
            natural s = new_natural(n, RANDOM), r = sum_of(s, s);
            check_root(resized(sum_of(product_of(s, s), r), 2 * n + padding), "padded", s, r);
        }
    }
}
