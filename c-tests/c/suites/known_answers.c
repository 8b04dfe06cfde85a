/* Results that rest on no other multiplication. */
#include "harness.h"

enum { DECIMAL_LIMBS = 16 };

/* Returns the length, without leading zero limbs. */
static size_t from_decimal(limb p[DECIMAL_LIMBS], const char *digits) {
    fill_with(p, DECIMAL_LIMBS, 0);
    for (; *digits; digits++) {
        limb digit[DECIMAL_LIMBS] = {*digits - '0'};
        reference_mul_1(p, p, DECIMAL_LIMBS, 10);
        reference_add_n(p, p, digit, DECIMAL_LIMBS);
    }
    return significant_limbs(p, DECIMAL_LIMBS);
}

static void check_decimal(const char *u, const char *v, const char *product) {
    limb up[DECIMAL_LIMBS], vp[DECIMAL_LIMBS], expected[DECIMAL_LIMBS];
    size_t un = from_decimal(up, u), vn = from_decimal(vp, v);
    from_decimal(expected, product);
    job j = job_on(MPN_MUL, up, un, vp, vn);
    check_job_against(&j, expected);
    j.operation = MUL_WITH;
    for (j.algorithm = 0; j.algorithm < algorithm_count(); j.algorithm++)
        if (is_selected(j.algorithm)) check_job_against(&j, expected);
}

TEST(twelve_digit_numbers) {
    check_decimal("220629012020", "314159265358", "69312648332864551603160");
}

TEST(factors_of_rsa_250) {
    check_decimal("641352894770715802787901901705773890848250147429434472081168596"
                  "32024532344630238623598752668347708737661925585694639798853367",
                  "333720275949781565562260106053551142279407603447675546667845209"
                  "87023841729210037080257448673296881877565718986258036932062711",
                  "214032465024074496126442307283933356300861471514475501779775492"
                  "088141802344714013664334551909580467961099285187247091458768739"
                  "626192155736304745477052080511905649310668769159001975940569345"
                  "7452230589325976697471681738069364894699871578494975937497937");
}

/* Replaces x, of 2n limbs, by (x mod 2^p) + (x >> p), where n = p / 64 + 1 and 64 does not divide
 * p. */
static void fold(limb *x, limb *high, unsigned p) {
    size_t n = p / 64 + 1;
    for (size_t i = 0; i < n; i++) high[i] = x[n - 1 + i] >> p % 64 | x[n + i] << (64 - p % 64);
    x[n - 1] &= ((limb)1 << p % 64) - 1;
    fill_with(x + n, n, 0);
    CHECK_EQUAL(bigmul_mpn_add_n(x, x, high, n), 0);
}

/* The Lucas-Lehmer test: s = 4, then s^2 - 2 modulo 2^p - 1, reaches 0 after p - 2 steps. */
static bool is_mersenne_prime(unsigned p) {
    size_t n = p / 64 + 1;
    limb *s = new_operand(n, ZERO), *square = new_limbs(2 * n), *high = new_limbs(n);
    limb *modulus = new_operand(n, ALL_ONES), *minus_two = new_limbs(n);
    modulus[n - 1] >>= 64 - p % 64;
    memcpy(minus_two, modulus, n * sizeof(limb));
    minus_two[0] -= 2;
    s[0] = 4;
    for (unsigned step = 0; step < p - 2; step++) {
        bigmul_mpn_sqr(square, s, n);
        fold(square, high, p);
        CHECK_EQUAL(bigmul_mpn_add_n(square, square, minus_two, n), 0);
        fold(square, high, p);
        fold(square, high, p);
        memcpy(s, square, n * sizeof(limb));
    }
    return memcmp(s, modulus, n * sizeof(limb)) == 0;
}

TEST(lucas_lehmer) {
    CHECK(is_mersenne_prime(unless_quick(9689, 607)));
    CHECK(!is_mersenne_prime(unless_quick(9697, 613)));
}

TEST(square_of_two_to_the_100000) {
    size_t bit = unless_quick(100000, 1000), n = bit / 64 + 1;
    job j = new_square_job(MUL_WITH, n, ZERO);
    j.up[n - 1] = (limb)1 << bit % 64;
    limb *expected = new_operand(2 * n, ZERO);
    expected[2 * bit / 64] = (limb)1 << 2 * bit % 64;
    for (j.algorithm = 0; j.algorithm < algorithm_count(); j.algorithm++)
        if (is_selected(j.algorithm)) check_job_against(&j, expected);
}
