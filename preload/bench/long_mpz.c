/* One timed line for compare.py: a power, a product, a root, a quotient and a conversion. */
#include <stdio.h>

#include <gmp.h>

#include "seconds.h"

int main(void) {
    mpz_t a, b, product, root, quotient;
    mpz_inits(a, b, product, root, quotient, NULL);
    double start = seconds();
    mpz_ui_pow_ui(a, 3, 4037950); /* 100,000 limbs */
    mpz_add_ui(b, a, 12345);
    mpz_mul(product, a, b);
    mpz_sqrt(root, product);
    mpz_tdiv_q(quotient, product, root);
    char *digits = mpz_get_str(NULL, 10, quotient);
    double elapsed = seconds() - start;

    unsigned long digest = 0;
    while (*digits) digest = digest * 1000003 + *digits++;
    printf("mpz: five operations on 1e5 limbs, -Bsymbolic | %f | %lu\n", elapsed, digest);
    return 0;
}
