/* One timed line for compare.py. */
#include <stdio.h>

#include <mpfr.h>

#include "seconds.h"

int main(void) {
    mpfr_t pi;
    mpfr_init2(pi, 3e6 * 3.3219281);
    double start = seconds();
    mpfr_const_pi(pi, MPFR_RNDN);
    double elapsed = seconds() - start;

    mpz_t digits;
    mpz_init(digits);
    mpfr_get_z_2exp(digits, pi);
    printf("MPFR: pi to 3e6 digits | %f | %lu\n", elapsed, mpz_fdiv_ui(digits, (1UL << 61) - 1));
    return 0;
}
