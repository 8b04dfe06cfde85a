/* One timed line for compare.py. */
#include <mpfr.h>

#include "timed_line.h"

int main(void) {
    mpfr_t pi;
    mpfr_init2(pi, 3e6 * 3.3219281);
    double start = seconds();
    mpfr_const_pi(pi, MPFR_RNDN);
    double elapsed = seconds() - start;

    mpz_t digits;
    mpz_init(digits);
    mpfr_get_z_2exp(digits, pi);
    print_line("MPFR: pi to 3e6 digits", elapsed, digits);
    return 0;
}
