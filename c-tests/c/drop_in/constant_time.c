/* Calls each of GMP's constant-time functions, on lengths past all its thresholds. With an
 * argument it also takes an ordinary power, to show that calls would be seen. */
#include <stdlib.h>

#include <gmp.h>

enum { MOST = 700 };

static void fill(mp_limb_t *limbs, mp_size_t n) {
    static mp_limb_t state;
    while (n--) *limbs++ = (state = state * 6364136223846793005 + 1442695040888963407) | 1;
}

int main(int argc, char **argv) {
    (void)argv;
    static mp_limb_t u[2 * MOST], v[MOST], m[MOST], r[3 * MOST], scratch[100 * MOST];
    mpz_t base, exponent, modulus, power;
    mpz_init(power);
    for (mp_size_t n = 1; n <= MOST; n += 1 + n / 2) {
        fill(u, 2 * n), fill(v, n), fill(m, n);
        mpn_sec_mul(r, u, 2 * n, v, n, scratch);
        mpn_sec_sqr(r, v, n, scratch);
        if (mpn_sec_powm_itch(2 * n, 20, n) > 100 * MOST) abort();
        v[0] &= 0xfffff;
        mpn_sec_powm(r, u, 2 * n, v, 20, m, n, scratch);
        mpz_roinit_n(base, u, 2 * n), mpz_roinit_n(exponent, v, 1), mpz_roinit_n(modulus, m, n);
        mpz_powm_sec(power, base, exponent, modulus);
        if (argc > 1 && n < 50) mpz_powm(power, base, exponent, modulus);
        mpn_sec_div_qr(r, u, 2 * n, m, n, scratch);
        fill(u, 2 * n);
        mpn_sec_div_r(u, 2 * n, m, n, scratch);
        if (n < 50) mpn_sec_invert(r, u, m, n, 128 * n, scratch);
        mpn_sec_add_1(r, v, n, 1, scratch), mpn_sec_sub_1(r, v, n, 1, scratch);
        mpn_cnd_add_n(1, r, u, v, n), mpn_cnd_sub_n(1, r, u, v, n), mpn_cnd_swap(1, u, v, n);
        mpn_sec_tabselect(r, u, n, 2, 1);
    }
    mpz_clear(power);
    return 0;
}
