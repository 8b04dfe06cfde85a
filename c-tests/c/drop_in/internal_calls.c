/* Calls what gmp.h does not declare, as GMP-ECM does, and the functions that share an object file
 * with a replaced one. It prints a digest of each result, to be compared with a run on GMP alone.
 */
#include <stdio.h>
#include <string.h>

#include <gmp.h>

#include "expect.h"

typedef mp_limb_t carrying_row(mp_ptr, mp_srcptr, mp_size_t, mp_limb_t, mp_limb_t);
typedef mp_limb_t carrying_sum(mp_ptr, mp_srcptr, mp_srcptr, mp_size_t, mp_limb_t);
/* Not every build of GMP has these. */
__attribute__((weak)) carrying_row __gmpn_mul_1c, __gmpn_addmul_1c, __gmpn_submul_1c;
__attribute__((weak)) carrying_sum __gmpn_add_nc, __gmpn_sub_nc;
mp_limb_t __gmpn_preinv_divrem_1(mp_ptr, mp_size_t, mp_srcptr, mp_size_t, mp_limb_t, mp_limb_t,
                                 int);
mp_limb_t __gmpn_redc_1(mp_ptr, mp_ptr, mp_srcptr, mp_size_t, mp_limb_t);
void __gmpn_mullo_n(mp_ptr, mp_srcptr, mp_srcptr, mp_size_t);
mp_limb_t __gmpn_mul_fft(mp_ptr, mp_size_t, mp_srcptr, mp_size_t, mp_srcptr, mp_size_t, int);
mp_size_t __gmpn_fft_next_size(mp_size_t, int);
int __gmpn_fft_best_k(mp_size_t, int);

enum { MOST = 2048 };
static mp_limb_t u[2 * MOST], v[2 * MOST], r[2 * MOST], plain[MOST];

static void print(const char *what, mp_size_t n, mp_limb_t returned) {
    printf("%s %ld: %lu %lu\n", what, n, returned, mpn_mod_1(r, n, 0xffffffffffffffc5));
}

static void check_row(carrying_row *row, typeof(mpn_mul_1) *without_carry, int sign, mp_size_t n) {
    memcpy(r, v, n * sizeof *r), memcpy(plain, v, n * sizeof *r);
    mp_limb_t top = without_carry(plain, u, n, v[n]);
    top += (sign > 0 ? mpn_add_1 : mpn_sub_1)(plain, plain, n, u[n]);
    CHECK(!row || (row(r, u, n, v[n], u[n]) == top && mpn_cmp(r, plain, n) == 0));
}

static void check_sum(carrying_sum *sum, typeof(mpn_add_n) *without_carry, int sign, mp_size_t n) {
    mp_limb_t top = without_carry(plain, u, v, n);
    top += (sign > 0 ? mpn_add_1 : mpn_sub_1)(plain, plain, n, 1);
    CHECK(!sum || (sum(r, u, v, n, 1) == top && mpn_cmp(r, plain, n) == 0));
}

int main(void) {
    for (mp_size_t n = 1; n < 200; n += 1 + n / 10) {
        mpn_random2(u, 2 * n), mpn_random2(v, 2 * n);
        check_row(__gmpn_mul_1c, mpn_mul_1, 1, n);
        check_row(__gmpn_addmul_1c, mpn_addmul_1, 1, n);
        check_row(__gmpn_submul_1c, mpn_submul_1, -1, n);
        check_sum(__gmpn_add_nc, mpn_add_n, 1, n), check_sum(__gmpn_sub_nc, mpn_sub_n, -1, n);
        mp_limb_t reciprocal = (mp_limb_t)(~(unsigned __int128)0 / (10UL << 60));
        print("quotient", n + 1, __gmpn_preinv_divrem_1(r, 1, u, n, 10, reciprocal, 60));
        print("low half", n, (__gmpn_mullo_n(r, u, v, n), 0));
        mp_limb_t odd = v[0] |= 1, inverse = odd;
        while (odd * inverse != 1) inverse *= 2 - odd * inverse;
        print("reduction", n, __gmpn_redc_1(r, u, v, n, -inverse));
    }
    for (mp_size_t n = 512; n <= MOST; n *= 2) {
        int k = __gmpn_fft_best_k(n, 0);
        CHECK(__gmpn_fft_next_size(n - 1, k) == n);
        mpn_random2(r, n + 1), mpn_random2(v, n);
        print("residue", n, __gmpn_mul_fft(r, n, r, n + 1, v, n, k));
    }
    return 0;
}
