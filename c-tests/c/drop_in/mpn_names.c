/* Calls every name that bigmul_gmp.h maps. C99 and C++11; the flags choose what is included. */
#include <stdio.h>

#ifdef GMP_BEFORE
#include <gmp.h>
#endif
#ifdef INCLUDE_MAP
#include <bigmul_gmp.h>
#endif
#ifdef GMP_AFTER
#include <gmp.h>
#endif

#define CHECK(condition) \
    if (!(condition)) return fprintf(stderr, "line %d: %s\n", __LINE__, #condition), 1

int main(void) {
    const mp_limb_t max = ~(mp_limb_t)0, ones[2] = {max, max}, two[2] = {2, 0};
    const mp_size_t n = 2;
    mp_limb_t limbs[4];
    mp_ptr r = limbs;
    mp_srcptr u = ones;

    CHECK(mpn_mul(r, u, n, two, 1) == 1 && r[0] == max - 1 && r[1] == max);
    mpn_mul_n(r, u, two, n);
    CHECK(r[0] == max - 1 && r[1] == max && r[2] == 1 && r[3] == 0);
    mpn_sqr(r, u, n);
    CHECK(r[0] == 1 && r[1] == 0 && r[2] == max - 1 && r[3] == max);
    CHECK(mpn_mul_1(r, u, n, 3) == 2 && r[0] == max - 2);
    CHECK(mpn_addmul_1(r, u, n, 2) == 2 && r[0] == max - 4);
    CHECK(mpn_submul_1(r, u, n, 5) == 4 && r[0] == 0 && r[1] == 0);
    CHECK(mpn_add_n(r, u, two, n) == 1 && r[0] == 1);
    CHECK(mpn_sub_n(r, two, u, n) == 1 && r[0] == 3);
    mpn_mullo_n(r, u, u, n);
    CHECK(r[0] == 1 && r[1] == 0);
    mpn_mulhi_n(r, u, u, n);
    CHECK(r[0] == max - 1 && r[1] == max);

#ifdef __GNU_MP__
    {
        /* The limbs of an mpz pass without a cast, and gmp.h has still seen stdio.h. */
        mpz_t a, square;
        mp_size_t size;
        mpz_inits(a, square, (mpz_ptr)NULL);
        mpz_fac_ui(a, 10000);
        size = (mp_size_t)mpz_size(a);
        mpn_sqr(mpz_limbs_write(square, 2 * size), mpz_limbs_read(a), size);
        mpz_limbs_finish(square, 2 * size);
        mpz_submul(square, a, a);
        CHECK(mpz_sgn(square) == 0 && mpz_out_str(stdout, 10, square) == 1);
        mpz_clears(a, square, (mpz_ptr)NULL);
    }
#endif
    return 0;
}
