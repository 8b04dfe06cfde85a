/* Times mpz_mul on 1 to 8 limbs, for compare.py. */
#include <stdbool.h>
#include <stdio.h>

#include <gmp.h>

#include "seconds.h"

enum { NUMBERS = 256, PASSES = 20, ROUNDS = 200 };

static void time_products(const char *what, unsigned least, unsigned most, bool square) {
    gmp_randstate_t random;
    gmp_randinit_default(random);
    mpz_t numbers[NUMBERS + 1], product;
    mpz_init(product);
    for (int i = 0; i <= NUMBERS; i++) {
        mpz_init(numbers[i]);
        mpz_urandomb(numbers[i], random, 64 * (least + gmp_urandomm_ui(random, most - least + 1)));
    }

    double best = 1;
    unsigned long digest = 0;
    for (int round = 0; round < ROUNDS; round++) {
        double start = seconds();
        for (int pass = 0; pass < PASSES; pass++)
            for (int i = 0; i < NUMBERS; i++) mpz_mul(product, numbers[i], numbers[i + !square]);
        double elapsed = seconds() - start;
        if (elapsed < best) best = elapsed;
    }
    for (int i = 0; i < NUMBERS; i++) {
        mpz_mul(product, numbers[i], numbers[i + !square]);
        digest += mpz_fdiv_ui(product, (1UL << 61) - 1);
    }
    printf("mpz: %s of %u", what, least);
    if (most > least) printf(" to %u", most);
    printf(" limb%s | %g | %lu\n", most > 1 ? "s" : "", best / (PASSES * NUMBERS), digest);
}

int main(void) {
    for (unsigned limbs = 1; limbs <= 8; limbs++) time_products("product", limbs, limbs, false);
    for (unsigned limbs = 1; limbs <= 8; limbs++) time_products("square", limbs, limbs, true);
    time_products("product", 1, 8, false);
    return 0;
}
