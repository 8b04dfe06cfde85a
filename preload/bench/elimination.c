/* One timed line for compare.py: the determinant of a matrix of rationals, by elimination. */
#include <stdio.h>

#include <gmp.h>

#include "seconds.h"

enum { N = 70, ENTRY_BITS = 32 };

int main(void) {
    static mpq_t matrix[N][N];
    mpq_t determinant, factor, product;
    mpq_inits(determinant, factor, product, NULL);
    gmp_randstate_t random;
    gmp_randinit_default(random);
    for (int row = 0; row < N; row++) {
        for (int column = 0; column < N; column++) {
            mpq_init(matrix[row][column]);
            mpz_urandomb(mpq_numref(matrix[row][column]), random, ENTRY_BITS);
        }
    }

    /* No pivot of this matrix is zero. */
    double start = seconds();
    mpq_set_ui(determinant, 1, 1);
    for (int pivot = 0; pivot < N; pivot++) {
        mpq_mul(determinant, determinant, matrix[pivot][pivot]);
        for (int row = pivot + 1; row < N; row++) {
            mpq_div(factor, matrix[row][pivot], matrix[pivot][pivot]);
            for (int column = pivot + 1; column < N; column++) {
                mpq_mul(product, factor, matrix[pivot][column]);
                mpq_sub(matrix[row][column], matrix[row][column], product);
            }
        }
    }
    double elapsed = seconds() - start;
    printf("mpq: elimination, %d x %d | %f | %lu\n", N, N, elapsed,
           mpz_fdiv_ui(mpq_numref(determinant), 0xffffffffffffffc5));
    return 0;
}
