/* One timed line for compare.py: the determinant of a matrix of rationals, by elimination. */
#include "timed_line.h"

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
    print_timed("mpq: elimination, 70 x 70", start, mpq_numref(determinant));
    return 0;
}
