/* Timed lines for compare.py: MPFR's basic operations from 100 digits up. */
#include <mpfr.h>

#include "timed_line.h"

enum { OPERANDS = 64, BATCHES = 20 };
static mpfr_t operands[OPERANDS + 1], result;

static void sums(mpfr_ptr a, mpfr_ptr b) {
    mpfr_add(result, a, b, MPFR_RNDN), mpfr_sub(result, a, b, MPFR_RNDN);
}
static void product(mpfr_ptr a, mpfr_ptr b) { mpfr_mul(result, a, b, MPFR_RNDN); }
static void quotient(mpfr_ptr a, mpfr_ptr b) { mpfr_div(result, a, b, MPFR_RNDN); }
static void root(mpfr_ptr a, mpfr_ptr b) { (void)b, mpfr_sqrt(result, a, MPFR_RNDN); }
static void exp_and_log(mpfr_ptr a, mpfr_ptr b) {
    mpfr_exp(result, a, MPFR_RNDN), mpfr_log(result, b, MPFR_RNDN);
}

/* The fastest of some batches, each of at least a millisecond, and per call. */
static double best_seconds(void (*operation)(mpfr_ptr, mpfr_ptr)) {
    double best = 1e9;
    for (double deadline = seconds() + 1e-3 * BATCHES; seconds() < deadline;) {
        double start = seconds(), elapsed;
        long calls = 0;
        do {
            for (int at = 0; at < OPERANDS; at++) operation(operands[at], operands[at + 1]);
            calls += OPERANDS;
        } while ((elapsed = seconds() - start) < 1e-3);
        if (elapsed / calls < best) best = elapsed / calls;
    }
    return best;
}

static void time_each_precision(const char *title, void (*operation)(mpfr_ptr, mpfr_ptr)) {
    static const int DIGITS[] = {100, 300, 1000, 3000, 10000};
    gmp_randstate_t random;
    gmp_randinit_default(random);
    mpz_t bits;
    mpz_init(bits);
    for (size_t index = 0; index < sizeof DIGITS / sizeof *DIGITS; index++) {
        mpfr_prec_t precision = DIGITS[index] * 3.3219281;
        mpfr_set_prec(result, precision);
        for (int at = 0; at <= OPERANDS; at++)
            mpfr_set_prec(operands[at], precision), mpfr_urandom(operands[at], random, MPFR_RNDN);
        double time = best_seconds(operation);
        mpfr_get_z_2exp(bits, result);
        print_line(title, time, bits);
    }
}

#define AT_EACH ", 100 300 1e3 3e3 1e4 digits"

int main(void) {
    mpfr_init(result);
    for (int at = 0; at <= OPERANDS; at++) mpfr_init(operands[at]);
    time_each_precision("MPFR: add, sub" AT_EACH, sums);
    time_each_precision("MPFR: mul" AT_EACH, product);
    time_each_precision("MPFR: div" AT_EACH, quotient);
    time_each_precision("MPFR: sqrt" AT_EACH, root);
    time_each_precision("MPFR: exp, log" AT_EACH, exp_and_log);
    return 0;
}
