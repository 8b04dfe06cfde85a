#include <stdio.h>

#include <gmp.h>

#include "seconds.h"

/* Prints a line for compare.py. */
static inline void print_line(const char *title, double elapsed, mpz_srcptr result) {
    printf("%s | %g | %lu\n", title, elapsed, mpz_fdiv_ui(result, 0xffffffffffffffc5));
}

/* The same for work that began at `start`. */
static inline void print_timed(const char *title, double start, mpz_srcptr result) {
    print_line(title, seconds() - start, result);
}
