/* Times each mpz operation on 1 to 8 limbs, for compare.py. */
#include <stdio.h>

#include <gmp.h>

#include "seconds.h"

enum { NUMBERS = 64, MOST_LIMBS = 8, MOST_DIGITS = 64 * MOST_LIMBS };

/* The operands have n limbs, and the wide ones 2n. */
static mpz_t numbers[NUMBERS + 1], wide[NUMBERS], result, rest;
static char decimal[NUMBERS][MOST_DIGITS], hex[NUMBERS][MOST_DIGITS], text[MOST_DIGITS];

#define OPERATIONS(X)                                                                              \
    X(product, mpz_mul(result, numbers[i], numbers[i + 1]))                                        \
    X(square, mpz_mul(result, numbers[i], numbers[i]))                                             \
    X(divmod, mpz_tdiv_qr(result, rest, wide[i], numbers[i]))                                      \
    X(divmod_alike, mpz_tdiv_qr(result, rest, numbers[i + 1], numbers[i]))                         \
    X(quotient, mpz_tdiv_q(result, wide[i], numbers[i]))                                           \
    X(quotient_alike, mpz_tdiv_q(result, numbers[i + 1], numbers[i]))                              \
    X(sqrt, mpz_sqrt(result, numbers[i]))                                                          \
    X(sqrtrem, mpz_sqrtrem(result, rest, numbers[i]))                                              \
    X(to_decimal, mpz_get_str(text, 10, numbers[i]))                                               \
    X(from_decimal, mpz_set_str(result, decimal[i], 10))                                           \
    X(to_hex, mpz_get_str(text, 16, numbers[i]))                                                   \
    X(from_hex, mpz_set_str(result, hex[i], 16))                                                   \
    X(powm, mpz_powm(result, wide[i], numbers[i + 1], numbers[i]))                                 \
    X(powm_65537, mpz_powm_ui(result, numbers[i + 1], 65537, numbers[i]))

#define DEFINE(name, call)                                                                         \
    static void name##_of(int from, int to) {                                                      \
        for (int i = from; i < to; i++) call;                                                      \
    }
OPERATIONS(DEFINE)

static void choose_operands(unsigned limbs) {
    gmp_randstate_t random;
    gmp_randinit_default(random);
    for (int i = 0; i <= NUMBERS; i++) {
        mpz_urandomb(numbers[i], random, 64 * limbs - gmp_urandomm_ui(random, 32));
        mpz_setbit(numbers[i], 0);
        if (i == NUMBERS) break;
        mpz_urandomb(wide[i], random, 128 * limbs);
        mpz_get_str(decimal[i], 10, numbers[i]);
        mpz_get_str(hex[i], 16, numbers[i]);
    }
    gmp_randclear(random);
}

static void measure(const char *name, void (*run)(int, int), unsigned limbs) {
    choose_operands(limbs);
    double best = 1, deadline = seconds() + 0.004;
    for (int passes = 1; seconds() < deadline;) {
        double start = seconds();
        for (int pass = 0; pass < passes; pass++) run(0, NUMBERS);
        double elapsed = seconds() - start;
        if (elapsed / passes < best) best = elapsed / passes;
        if (elapsed < 2e-5) passes *= 2;
    }
    unsigned long digest = 0;
    for (int i = 0; i < NUMBERS; i++) {
        run(i, i + 1);
        digest += mpz_fdiv_ui(result, (1UL << 61) - 1) + mpz_get_ui(rest);
        for (char *digit = text; *digit; digit++) digest = 31 * digest + *digit;
    }
    printf("mpz %s, 1 to 8 limbs | %g | %lu\n", name, best / NUMBERS, digest);
}

int main(void) {
    mpz_inits(result, rest, numbers[NUMBERS], NULL);
    for (int i = 0; i < NUMBERS; i++) mpz_inits(numbers[i], wide[i], NULL);
#define MEASURE(name, call)                                                                        \
    for (unsigned limbs = 1; limbs <= MOST_LIMBS; limbs++) measure(#name, name##_of, limbs);
    OPERATIONS(MEASURE)
    return 0;
}
