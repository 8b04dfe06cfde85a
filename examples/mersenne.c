/* Tells whether 2^p - 1 is prime, by the Lucas-Lehmer test: for an odd prime p, it is just if s = 4
 * becomes 0 after p - 2 steps of s = s^2 - 2, modulo 2^p - 1. `make mersenne EXPONENT=44497` builds
 * and runs it. */
#include <bigmul.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

typedef bigmul_limb_t limb;

static void require_ok(int status) {
    if (status == BIGMUL_OK) return;
    fprintf(stderr, "\nmersenne: %s\n", bigmul_status_message(status));
    exit(1);
}

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + now.tv_nsec / 1e9;
}

/* A terminal's line is rewritten often, and a log gets a new one now and then. */
static void show_progress(long step, long steps, double start) {
    static double shown;
    static int is_terminal = -1;
    if (is_terminal < 0) is_terminal = isatty(STDERR_FILENO);
    double elapsed = seconds() - start;
    if (step < steps && elapsed < shown + (is_terminal ? 0.1 : 10)) return;
    shown = elapsed;
    fprintf(stderr, "%sstep %ld of %ld, %5.1f%%, %.1f s, %.1f s to go %s", is_terminal ? "\r" : "",
            step, steps, 100.0 * step / steps, elapsed, elapsed / step * (steps - step),
            is_terminal && step < steps ? "" : "\n");
}

static limb *new_residue(limb value, const bigmul_modulus *modulus) {
    limb *x = malloc(bigmul_residue_limbs(modulus) * sizeof(limb));
    require_ok(x ? bigmul_residue_from(x, &value, 1, modulus) : BIGMUL_ERROR_OUT_OF_MEMORY);
    return x;
}

/* Returns whether s ends at 0, and stores its lowest limb, by which searchers compare results. */
static int lucas_lehmer(long p, limb *lowest) {
    long n = p / 64 + 1;
    limb *number = malloc(n * sizeof(limb));
    require_ok(number ? BIGMUL_OK : BIGMUL_ERROR_OUT_OF_MEMORY);
    memset(number, 0xff, n * sizeof(limb));
    number[n - 1] = ((limb)1 << p % 64) - 1;
    bigmul_modulus *modulus; /* it sees the form of 2^p - 1, and picks a weighted transform */
    require_ok(bigmul_modulus_new(&modulus, number, n));

    limb *s = new_residue(4, modulus), *two = new_residue(2, modulus);
    double start = seconds();
    for (long step = 1; step <= p - 2; step++) {
        require_ok(bigmul_residue_mul(s, s, s, modulus));
        require_ok(bigmul_residue_sub(s, s, two, modulus));
        show_progress(step, p - 2, start);
    }
    require_ok(bigmul_residue_to(number, s, modulus));
    int is_zero = bigmul_mpn_zero_p(number, n);
    *lowest = number[0];
    bigmul_modulus_free(modulus);
    free(number);
    free(s);
    free(two);
    return is_zero;
}

int main(int argc, char **argv) {
    char *end = "";
    long p = argc == 2 ? strtol(argv[1], &end, 10) : 0, factor = 2;
    if (*end || p < 2 || p > 10000000000) {
        fputs("mersenne: EXPONENT must be a whole number from 2 to 10^10, such as 44497\n", stderr);
        return 2;
    }
    while (factor * factor <= p && p % factor != 0) factor++;

    limb residue = 0;
    if (factor * factor <= p)
        printf("2^%ld - 1 is composite: 2^%ld - 1 divides it\n", p, factor);
    else if (p == 2 || lucas_lehmer(p, &residue))
        printf("2^%ld - 1 is prime\n", p);
    else
        printf("2^%ld - 1 is composite: the residue ends in %016llX\n", p,
               (unsigned long long)residue);
    return 0;
}
