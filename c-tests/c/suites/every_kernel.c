/*
 * A few products through each kernel, at a cost that an emulator can bear. The kernels are not
 * visible from C, so the lengths are dense where each length may have code of its own.
 */
#include "harness.h"

/* Straight-line kernels end below this length, and those for one short operand below the next. */
enum { FIXED_LIMBS = 48, THIN_LIMBS = 16 };

/* Random operands show a misplaced digit, and all ones a lost carry or an overflowing column. */
static const kind kinds[] = {RANDOM, ALL_ONES};

/* A vn of 0 stands for a square. */
static job shaped_job(operation op, size_t un, size_t vn, kind k) {
    return vn ? new_job(op, un, vn, k, k) : new_square_job(op, un, k);
}

static void check_shape(operation op, size_t un, size_t vn) {
    for (size_t i = 0; i < COUNT(kinds); i++) check_and_free(shaped_job(op, un, vn, kinds[i]));
}

static void check_named(int algorithm, size_t un, size_t vn) {
    for (size_t i = 0; i < COUNT(kinds) && is_selected(algorithm); i++) {
        job j = shaped_job(MUL_WITH, un, vn, kinds[i]);
        j.algorithm = algorithm;
        check_and_free(j);
    }
}

TEST(every_small_product_and_square) {
    for (size_t un = 1; un <= FIXED_LIMBS; un++) {
        for (size_t vn = 0; vn <= un; vn++) {
            check_shape(vn ? MPN_MUL : MPN_SQR, un, vn);
            check_named(BIGMUL_ALGORITHM_SCHOOLBOOK, un, vn);
        }
    }
}

/* Thirteen lengths in a row end at every place in a pair of vectors. */
TEST(thin_products) {
    for (size_t vn = 1; vn <= THIN_LIMBS; vn++)
        for (size_t un = 100; un < 113; un++) check_shape(MPN_MUL, un, vn);
    for (size_t vn = 1; vn < 300; vn += 1 + vn / 2) check_shape(MPN_MUL, 1500 + vn, vn);
}

TEST(school_method_and_karatsuba_on_digits) {
    static const int algorithms[] = {BIGMUL_ALGORITHM_AUTO, BIGMUL_ALGORITHM_SCHOOLBOOK,
                                     BIGMUL_ALGORITHM_KARATSUBA};
    for (size_t n = FIXED_LIMBS; n <= 700; n += 1 + n / (n < 300 ? 24 : 4)) {
        for (size_t i = 0; i < COUNT(algorithms); i++) {
            check_named(algorithms[i], n, 0);
            check_named(algorithms[i], n, n);
            check_named(algorithms[i], n + random_size(2 * n), n);
        }
    }
    /* The shortest square kernels serve only what is left after a block of 468 limbs. */
    for (size_t rest = 1; rest <= 10; rest++)
        check_named(BIGMUL_ALGORITHM_SCHOOLBOOK, 468 + rest, 0);
    check_named(BIGMUL_ALGORITHM_KARATSUBA, 1536, 1536);
    check_named(BIGMUL_ALGORITHM_KARATSUBA, 1536, 0);
}

TEST(half_products) {
    for (size_t n = 1; n <= 700; n += n < FIXED_LIMBS ? 1 : n / 8) {
        for (operation op = MPN_MULLO_N; op <= MPN_MULHI_N; op++) {
            check_shape(op, n, n);
            check_shape(op, n, 0);
        }
    }
}

TEST(middle_products) {
    for (size_t n = 20; n <= 3000; n += n / 3) check_shape(MUL_WINDOW, 2 * n, n);
}

static void check_wrapped(operation op, size_t n) {
    for (size_t i = 0; i < COUNT(kinds); i++) {
        /* One limb short, since all ones would be 0 modulo B^n - 1. */
        job j = shaped_job(op, n - i, i ? 0 : n, kinds[i]);
        j.modulus = n;
        check_and_free(j);
    }
}

TEST(wrap_around_products) {
    for (size_t n = 2; n <= 3000; n += n < FIXED_LIMBS ? 1 : n / 4) {
        check_wrapped(MULMOD_BNM1, bigmul_mulmod_bnm1_next_size(n));
        check_wrapped(MULMOD_BNP1, bigmul_mulmod_bnp1_next_size(n));
    }
}

TEST(prepared_products) {
    for (size_t n = 10; n <= 3000; n *= 2) check_shape(MUL_PREPARED, 3 * n, n);
}

/* Lengths an eighth apart meet every radix of the first pass, and many widths of digit. */
TEST(complex_fft) {
    for (size_t n = 8; n <= 12000; n += n < 3000 ? 1 + n / 8 : n / 2) {
        check_named(BIGMUL_ALGORITHM_COMPLEX_FFT, n, n);
        check_named(BIGMUL_ALGORITHM_COMPLEX_FFT, n, 0);
        if (n < 2000) check_named(BIGMUL_ALGORITHM_COMPLEX_FFT, 2 * n, n / 2);
    }
    check_named(BIGMUL_ALGORITHM_COMPLEX_FFT, 10000, 400);
}

TEST(ntt) {
    for (size_t n = 8; n <= 10000; n += n / 3) {
        check_named(BIGMUL_ALGORITHM_NTT, n, n);
        check_named(BIGMUL_ALGORITHM_NTT, n, 0);
    }
    check_named(BIGMUL_ALGORITHM_NTT, 10000, 400);
}

/* The first lengths meet many radices of the first pass, and the last two wrap around. */
TEST(fft_ntt) {
    for (size_t n = 8; n <= 14000; n += n < 500 ? 3 * n : n / 6) {
        check_named(BIGMUL_ALGORITHM_FFT_NTT, n, n);
        check_named(BIGMUL_ALGORITHM_FFT_NTT, n, 0);
    }
    check_named(BIGMUL_ALGORITHM_FFT_NTT, 10000, 400);
    check_named(BIGMUL_ALGORITHM_FFT_NTT, 4864, 4864);
    check_named(BIGMUL_ALGORITHM_FFT_NTT, 4900, 0);
}

/*
 * Only a long wrap-around product takes the NTT's coefficients of 80 bits, and with them come the
 * kernels for operands that outgrow the caches. A reference product would take too long, but
 * u (B^n - 1) = -2u = 2 (~u + 2) modulo B^n + 1.
 */
TEST(long_wrap_around_ntt) {
    size_t n = 10 << 16;
    job j = new_job(MULMOD_BNP1, n, n, RANDOM, ALL_ONES);
    job cheap = new_job(MULMOD_BNP1, n, 1, ZERO, ZERO);
    j.modulus = cheap.modulus = n;
    j.up[0] |= 2;
    for (size_t i = 0; i < n; i++) cheap.up[i] = ~j.up[i];
    cheap.up[0] += 2;
    cheap.vp[0] = 2;
    check_job_against(&j, expected_result(&cheap));
}

TEST(division_roots_and_text) {
    for (size_t n = 1; n <= 1500; n += n < FIXED_LIMBS / 2 ? 1 : n / 3) {
        check_shape(MPN_TDIV_QR, 2 * n, n);
        check_shape(MODULUS_DIVREM, 3 * n, n);
        check_shape(MPN_SQRTREM, n, 0);
        check_shape(TO_TEXT, n, 0);
        check_shape(FROM_TEXT, n, 0);
    }
}

TEST(gcds_and_exact_quotients) {
    for (size_t n = 1; n <= 400; n += 1 + n / 2) {
        for (operation op = DIVEXACT; op <= JACOBI; op++) check_shape(op, n, usual_partner(op, n));
    }
}

/* The second modulus has no special form, but fills every column nearly as all ones would. */
TEST(modular_products_and_powers) {
    for (size_t n = 1; n <= 400; n += n < FIXED_LIMBS ? 1 : n / 4) {
        for (size_t i = 0; i < COUNT(kinds); i++) {
            for (operation op = RESIDUES; op <= MODULUS_POW; op++) {
                job j = new_job(op, 2 * n, n, kinds[i], kinds[i]);
                j.vp[0] |= 1;
                j.vp[n / 2] ^= 2;
                check_and_free(j);
            }
        }
    }
}

/* An octave has every first pass, and the last lengths have those below it. */
TEST(weighted_transforms) {
    for (size_t n = 280; n <= 5000; n += n < 700 ? n / 10 : n) {
        for (int is_minus = 0; is_minus < 2; is_minus++) {
            size_t mark = naturals_mark();
            natural m = special_modulus(n < 500 ? 1 : 3, 64 * n - 9, is_minus, 1);
            job j = job_on(RESIDUES, new_natural(n, RANDOM).p, n, m.p, m.n);
            check_job(&j);
            free_naturals_since(mark);
        }
    }
}

/* Only a long exponent takes the shortest moduli to digits. A base of one limb is packed and
 * unpacked at each window. Steps of three limbs meet every count of vectors. */
TEST(modular_powers_on_digits) {
    for (size_t n = 9; n <= 240; n += n < FIXED_LIMBS ? 3 : n / 2) {
        size_t mark = naturals_mark();
        for (size_t un = 1; un <= n; un += n - 1) {
            job j = new_job(POWM, un, n + 1, RANDOM, RANDOM);
            j.vp[0] |= 1;
            j.e = n < 16 ? new_natural(7, RANDOM) : small_natural(n < 24 ? 0x9e3779b9 : 0x2d5b);
            check_and_free(j);
        }
        free_naturals_since(mark);
    }
}

TEST(schoenhage_strassen_and_the_tooms) {
    for (size_t n = 100; n <= 3000; n *= 3) {
        check_named(BIGMUL_ALGORITHM_SCHOENHAGE_STRASSEN, n, n);
        check_named(BIGMUL_ALGORITHM_TOOM32, 3 * n / 2, n);
        check_named(BIGMUL_ALGORITHM_TOOM3, n, n);
        check_named(BIGMUL_ALGORITHM_TOOM4, n, 0);
    }
}
