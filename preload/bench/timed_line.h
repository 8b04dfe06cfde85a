#include <stdio.h>

#include <gmp.h>

#include "seconds.h"

/* Prints a line for compare.py about work that began at `start`. */
static inline void print_timed(const char *title, double start, mpz_srcptr result) {
    double elapsed = seconds() - start;
    printf("%s | %.9f | %lu\n", title, elapsed, mpz_fdiv_ui(result, 0xffffffffffffffc5));
}
