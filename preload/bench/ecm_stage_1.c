/* Timed lines for compare.py: stage 1 of GMP-ECM, on one fixed curve of the family that the
 * program `ecm` would take. */
#include <stdlib.h>

#include "timed_line.h"

#include <ecm.h>

static void stage_1(const char *title, mpz_ptr number, int family, double bound) {
    ecm_params curve;
    ecm_init(curve);
    curve->param = family;
    mpz_set_ui(curve->sigma, 20110), mpz_set_ui(curve->B2, 0);
    mpz_t factor;
    mpz_init(factor);
    double start = seconds();
    if (ecm_factor(factor, number, bound, curve) != ECM_NO_FACTOR_FOUND) exit(1);
    print_timed(title, start, curve->x);
}

/* A prime, so that no factor ends the work early. */
static void on_digits(const char *title, unsigned long digits, unsigned long above, double bound) {
    mpz_t number;
    mpz_init(number);
    mpz_ui_pow_ui(number, 10, digits - 1), mpz_add_ui(number, number, above);
    stage_1(title, number, ECM_PARAM_BATCH_SQUARE, bound);
}

int main(void) {
    on_digits("ECM: stage 1, 100 digits", 100, 289, 1e5);
    on_digits("ECM: stage 1, 200 digits", 200, 153, 5e4);
    on_digits("ECM: stage 1, 1000 digits", 1000, 7, 5e3);
    mpz_t fermat;
    mpz_init_set_ui(fermat, 1);
    mpz_setbit(fermat, 131072);
    stage_1("ECM: stage 1, 2^131072 + 1", fermat, ECM_PARAM_SUYAMA, 200);
    return 0;
}
