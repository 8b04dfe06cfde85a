/* Multiplies numbers of up to a hundred million digits, checks each product, and shows the time.
 * `make run` builds and runs it. With -DHAVE_GMP and -lgmp it times GMP as well. */
#include <bigmul.h>
#ifdef HAVE_GMP
#include <gmp.h>
#endif

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* A number is an array of 64-bit limbs, least significant first, as in GMP. */
typedef bigmul_limb_t limb;
typedef limb mul_function(limb *, const limb *, bigmul_size_t, const limb *, bigmul_size_t);

static void require(int condition, const char *problem) {
    if (condition) return;
    fprintf(stderr, "\nmultiply: %s\n", problem);
    exit(EXIT_FAILURE);
}

static limb *random_number(long n) {
    static limb state = 1;
    limb *number = malloc(n * sizeof(limb));
    require(number != NULL, "out of memory");
    for (long i = 0; i < n; i++) number[i] = state = state * 6364136223846793005 + 1;
    return number;
}

/* Casting out nines, with a 64-bit prime in place of nine. */
static const limb PRIME = 0xffffffffffffffc5;

static unsigned __int128 residue(const limb *number, long n) {
    unsigned __int128 remainder = 0;
    while (n--) remainder = (remainder << 64 | number[n]) % PRIME;
    return remainder;
}

static double milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

/* Sets product = u * v, in 2n limbs, and returns the best time of a few tries. */
static double time_product(mul_function *mul, limb *product, const limb *u, const limb *v, long n) {
    double best = 0, spent = 0;
    for (int tries = 0; tries < 2 || spent < 50; tries++) {
        double start = milliseconds();
        mul(product, u, n, v, n);
        double time = milliseconds() - start;
        if (tries == 0 || time < best) best = time;
        spent += time;
    }
    return best;
}

int main(void) {
    printf("\nbigmul %s, back end %s\n", bigmul_version(), bigmul_isa());
    for (long digits = 10000; digits <= 100000000; digits *= 10) {
        long n = (long)(digits / 19.2659) + 1; /* a limb holds 19.27 decimal digits */
        limb *u = random_number(n), *v = random_number(n), *product = random_number(2 * n);

        double time = time_product(bigmul_mpn_mul, product, u, v, n);
        require(residue(product, 2 * n) == residue(u, n) * residue(v, n) % PRIME, "wrong product");
        printf("%9ld digits each: %8.3f ms, verified", digits, time);

#ifdef HAVE_GMP
        limb *gmp_product = random_number(2 * n);
        double gmp_time = time_product(mpn_mul, gmp_product, u, v, n);
        require(memcmp(product, gmp_product, 2 * n * sizeof(limb)) == 0, "GMP disagrees");
        printf("; GMP %s: %8.3f ms, %4.1f times as long", gmp_version, gmp_time, gmp_time / time);
        free(gmp_product);
#endif
        printf("\n");
        free(u);
        free(v);
        free(product);
    }
#ifndef HAVE_GMP
    printf("With GMP's header installed (Debian: libgmp-dev), its times appear beside these.\n");
#endif
    return 0;
}
