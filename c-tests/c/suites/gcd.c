/* Gcds, cofactors, inverses and Jacobi symbols, by every function, on what upsets Euclid's
 * algorithm. */
#include "harness.h"

/* A cofactor that is left out changes neither the other nor the sign. */
static void check_optional_cofactors(natural u, natural v) {
    bezout b = reference_gcdext(u, v);
    size_t n = MAX(u.n, v.n);
    for (int wanted = 0; wanted < 3; wanted++) {
        natural g = new_natural(n, ALL_ONES), cofactor = new_natural(n, ALL_ONES);
        limb *sp = wanted == 1 ? cofactor.p : NULL, *tp = wanted == 2 ? cofactor.p : NULL;
        int negative = -1;
        CHECK_EQUAL(bigmul_gcdext(g.p, sp, tp, &negative, u.p, u.n, v.p, v.n), BIGMUL_OK);
        CHECK(compare_naturals(g, b.g) == 0 && negative == b.is_negative);
        CHECK(!wanted || compare_naturals(cofactor, sp ? b.s : b.t) == 0);
    }
}

static void check_in_order(natural u, natural v, const char *they_are) {
    for (operation op = GCD; op <= MPN_GCDEXT; op++) {
        job j = job_on(op, u.p, u.n, v.p, reports_failure(op) ? v.n : trimmed(v).n);
        j.u_is = j.v_is = they_are;
        vary_call(&j);
        bool is_taken = op >= MPN_GCD ? j.vn > 0 && j.un >= j.vn : op != INVERT || !is_zero(v);
        if (is_taken) check_job(&j);
    }
    if (random_word() % 4 == 0 || u.n + v.n < 5) check_optional_cofactors(u, v);
}

/* Short pairs go in both orders, and long ones in either. */
static void check_pair(natural u, natural v, const char *they_are) {
    size_t mark = naturals_mark();
    bool is_short = u.n + v.n < 20, swaps = random_word() % 2;
    if (is_short || !swaps) check_in_order(u, v, they_are);
    if (is_short || swaps) check_in_order(v, u, they_are);
    free_naturals_since(mark);
}

TEST(every_pair_of_small_numbers) {
    for (limb u = 0; u < unless_quick(40, 7); u++)
        for (limb v = 0; v <= u; v++)
            for (size_t n = 0; n <= 4; n += 1 + n) {
                natural factor = n ? one_more(new_natural(n, RANDOM)) : small_natural(1);
                check_pair(product_of(small_natural(u), factor),
                           product_of(small_natural(v), factor), "a short ratio");
            }
}

TEST(each_kind_at_every_small_shape) {
    for (size_t un = 0; un <= unless_quick(14, 3); un++)
        for (size_t vn = 0; vn <= un; vn++)
            for (kind k = 0; k < KINDS; k++)
                check_pair(new_natural(un, k),
                           new_natural(vn, random_word() % 2 ? k : random_kind()), kind_name(k));
}

/* Two coprime numbers, as the columns of a matrix of steps. */
typedef struct {
    natural p, q, r, s;
} steps;

static steps one_step(natural quotient) {
    return (steps){quotient, small_natural(1), small_natural(1), small_natural(0)};
}

static steps joined(steps a, steps b) {
    return (steps){sum_of(product_of(a.p, b.p), product_of(a.q, b.r)),
                   sum_of(product_of(a.p, b.q), product_of(a.q, b.s)),
                   sum_of(product_of(a.r, b.p), product_of(a.s, b.r)),
                   sum_of(product_of(a.r, b.q), product_of(a.s, b.s))};
}

/* So many steps, with quotients of up to `bits` bits. With one bit they give Fibonacci numbers. */
static steps many_steps(size_t count, unsigned bits) {
    if (count > 1) return joined(many_steps(count / 2, bits), many_steps(count - count / 2, bits));
    natural quotient = new_natural((bits + 63) / 64, random_word() % 4 ? RANDOM : ALL_ONES);
    quotient = shifted_down(quotient, -bits % 64);
    return one_step(is_zero(quotient) ? small_natural(1) : quotient);
}

static void check_steps(steps all, const char *they_are) {
    natural factor = random_word() % 2 ? small_natural(1) : one_more(new_natural(2, random_kind()));
    check_pair(product_of(all.p, factor), product_of(all.r, factor), they_are);
}

static void for_growing_lengths(void (*check)(size_t n)) {
    for (size_t n = 1; n <= unless_quick(900, 45); n += 1 + n / unless_quick(n < 60 ? 8 : 2, 1)) {
        size_t mark = naturals_mark();
        check(n);
        free_naturals_since(mark);
    }
}

static void check_quotients(size_t n) {
    check_steps(many_steps(92 * n - random_between(0, 40), 1), "Fibonacci neighbours");
    unsigned bits = random_between(2, 70);
    check_steps(many_steps(64 * n / bits + 1, bits), "quotients of one size");
    steps usual = many_steps(5 * n, 4),
          huge = one_step(one_more(new_natural(n / 2 + 1, random_kind())));
    check_steps(joined(huge, joined(usual, usual)), "a huge quotient first");
    check_steps(joined(usual, joined(huge, usual)), "a huge quotient in the middle");
    check_steps(joined(usual, joined(usual, huge)), "a huge quotient last");
    check_steps(joined(many_steps(30 * n, 1), usual), "a run of ones first");
}

TEST(chosen_quotients) {
    for_growing_lengths(check_quotients);
}

static void check_relations(size_t n) {
    natural u = new_natural(n, RANDOM), v = new_natural(n, RANDOM);
    natural half = new_natural(n / 2 + 1, RANDOM), other_half = new_natural(n / 2 + 1, RANDOM);
    natural twos = power_of_two(random_between(0, 64 * n)), common = new_natural(n / 2 + 1, RANDOM);
    check_pair(u, v, "random");
    check_pair(new_natural(n, random_kind()), new_natural(n, random_kind()), "of any kind");
    check_pair(u, resized(u, n + 1), "equal");
    check_pair(product_of(u, half), u, "a multiple and its divisor");
    check_pair(sum_of(u, half), u, "equal in their top halves");
    check_pair(product_of(half, common), product_of(other_half, common), "with a long gcd");
    check_pair(product_of(half, twos), product_of(other_half, power_of_two(32 * n)), "with twos");
    check_pair(one_less(power_of_two(64 * n)), one_less(twos), "2^a - 1 and 2^b - 1");
    check_pair(new_natural(5 * n, RANDOM), half, "very unequal");
    for (limb small = 0; small <= 2; small++) check_pair(u, small_natural(small), "0, 1 or 2");
}

TEST(related_operands) {
    for_growing_lengths(check_relations);
}

/* The half-gcd's products take transforms here. */
TEST(long_operands) {
    size_t n = unless_quick(5000, 400);
    natural common = new_natural(n / 3, RANDOM);
    check_pair(new_natural(n, RANDOM), new_natural(n, RANDOM), "random");
    check_pair(product_of(new_natural(n / 2, LONG_RUNS), common),
               product_of(new_natural(n / 2, EDGE_LIMBS), common), "with a long gcd");
}

/* 2^521 - 1 is prime, so Euler's criterion gives the symbol and Fermat's theorem the inverse. */
TEST(modulo_a_prime) {
    natural p = one_less(power_of_two(521)), half = shifted_down(p, 1), inverse = resized(p, p.n);
    for (size_t round = 0; round < unless_quick(40, 2); round++) {
        natural u = one_more(new_natural(random_between(1, 8), random_kind()));
        int symbol;
        CHECK_EQUAL(bigmul_jacobi(&symbol, u.p, u.n, p.p, p.n), BIGMUL_OK);
        natural power = reference_powm(u, half, p);
        CHECK_EQUAL(symbol, compare_naturals(power, small_natural(1)) == 0 ? 1 : -1);
        CHECK_EQUAL(bigmul_invert(inverse.p, u.p, u.n, p.p, p.n), BIGMUL_OK);
        CHECK(compare_naturals(inverse, reference_powm(u, one_less(one_less(p)), p)) == 0);
    }
}
