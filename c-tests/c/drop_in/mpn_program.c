/* Ordinary mpn code, which calls every name that bigmul_mpn.h adds to those in mpn_names.c. C99 and
 * C++11; the flags choose what is included. */
#include <stdio.h>

#ifdef GMP_BEFORE
#include <gmp.h>
#endif
#include <bigmul_mpn.h>
#ifdef GMP_AFTER
#include <gmp.h>
#endif

#if GMP_LIMB_BITS != 64 || GMP_NUMB_BITS != 64 || GMP_NAIL_BITS != 0
#error "the constants must suit the preprocessor"
#endif

#define CHECK(condition) \
    if (!(condition)) return fprintf(stderr, "line %d: %s\n", __LINE__, #condition), 1

#if !defined BIGMUL_MAP_GCD && !defined GMP_BEFORE
/* Unless it asks for bigmul's, a program may use this name as it likes. */
static int mpn_gcd(int a, int b) { return b ? mpn_gcd(b, a % b) : a; }
#endif

int main(void) {
    const mp_limb_t max = GMP_NUMB_MAX, ones[3] = {max, GMP_NUMB_MASK, ~GMP_NAIL_MASK};
    const mp_bitcnt_t bits = 4;
    const mp_size_t n = 3;
    mp_limb_t limbs[4], rest[3];
    unsigned char digits[40];
    mp_ptr r = limbs;
    mp_srcptr u = ones;

#ifndef GMP_BEFORE /* which makes it a variable of libgmp */
    CHECK(mp_bits_per_limb == 64);
#endif
    CHECK(mpn_add(r, u, n, u, 1) == 1 && r[0] == max - 1 && r[2] == 0);
    CHECK(mpn_sub(r, r, n, u, 1) == 1 && mpn_cmp(r, u, n) == 0);
    CHECK(mpn_add_1(r, u, n, 1) == 1 && mpn_zero_p(r, n));
    CHECK(mpn_sub_1(r, r, n, 5) == 1 && (mp_limb_signed_t)r[0] == -5 && mpn_cmp(r, u, n) < 0);
    CHECK(mpn_neg(r, r, n) == 1 && r[0] == 5 && r[2] == 0);
    mpn_com(r, r, n);
    CHECK(mpn_lshift(r, r, n, bits) == 15 && r[0] == (max - 5) << bits);
    CHECK(mpn_rshift(r, r, n, bits) == 0 && r[0] == max - 5 && r[2] == max >> bits);
    mpn_copyd(r + 1, r, n);
    mpn_zero(r, 1);
    mpn_copyi(r + 1, r + 2, 2);
    CHECK(r[0] == 0 && r[1] == max && r[2] == max >> bits);
    CHECK(mpn_divrem_1(r, 1, u, n, 3) == 0 && r[0] == 0 && r[3] == max / 3);
    CHECK(mpn_mod_1(u, n, 10) == 5);
    mpn_tdiv_qr(r, rest, 0, u, n, u, 2);
    CHECK(r[0] == 0 && r[1] == 1 && rest[0] == max && rest[1] == 0);
    CHECK(mpn_sqrtrem(r, rest, u, 2) == 2 && r[0] == max && rest[0] == max - 1 && rest[1] == 1);
    CHECK(mpn_sizeinbase(u, 2, 16) == 32 && mpn_get_str(digits, 10, r, 1) == 20 && digits[1] == 8);
    CHECK(mpn_set_str(rest, digits, 20, 10) == 1 && rest[0] == max);

#ifdef BIGMUL_MAP_GCD
    {
        mp_limb_t x[2] = {0, 12}, y[1] = {45};
        mp_size_t sn;
        CHECK(mpn_gcd_1(x, 2, 45) == 3 && mpn_gcd(r, x, 2, y, 1) == 1 && r[0] == 3);
        CHECK(mpn_gcdext(r, rest, &sn, x, 2, y, 1) == 1 && sn == 1 && rest[0] == 4);
        mpn_divexact_1(r, u, n, 5);
        CHECK(r[0] == max / 5 && r[2] == max / 5);
    }
#elif !defined GMP_BEFORE
    CHECK(mpn_gcd(12, 45) == 3);
#endif
    return 0;
}
