/*
 * The worst operands at the largest size that a choice of transform parameters can serve. The
 * choices are not visible from C, so these tests try every width and length that could be one.
 */
#include "harness.h"

/* (B^n - 1)^2 = B^2n - 2 B^n + 1, so no reference product is needed. */
static void check_all_ones(int algorithm, size_t n, bool square) {
    if (!is_selected(algorithm) || n == 0) return;
    job j = square ? new_square_job(MUL_WITH, n, ALL_ONES)
                   : new_job(MUL_WITH, n, n, ALL_ONES, ALL_ONES);
    j.algorithm = algorithm;
    limb *expected = new_operand(2 * n, ALL_ONES);
    fill(expected, n, ONE);
    expected[n]--;
    check_job_against(&j, expected);
    free(expected);
    free_job(&j);
}

/* A sum of 2^k products of b-bit coefficients is largest when the operands just fill them. */
TEST(ntt_coefficients_at_their_largest) {
    for (unsigned k = 0; k <= unless_quick(17, 7); k++) {
        /* The longest transforms are costly, and are spared the widths that suit short ones. */
        unsigned narrowest = k <= 13 ? 32 : 64, widest = k <= 13 ? 120 : 92;
        unsigned step = options.quick ? 8 : k <= 13 ? 1 : 4;
        for (unsigned bits = narrowest; bits <= widest; bits += step)
            check_all_ones(BIGMUL_ALGORITHM_NTT, ((size_t)bits << k) / 64, (bits / step + k) % 2);
    }
}

/* The last lengths that three primes take, and four with 88 bits; see docs/exactness.md. */
TEST(ntt_formats_at_their_limits) {
    if (options.quick) return;
    check_all_ones(BIGMUL_ALGORITHM_NTT, 2064384, true);
    check_all_ones(BIGMUL_ALGORITHM_NTT, 11354112, true);
}

TEST(all_ones_at_closely_spaced_sizes) {
    static const int algorithms[] = {BIGMUL_ALGORITHM_AUTO, BIGMUL_ALGORITHM_COMPLEX_FFT,
                                     BIGMUL_ALGORITHM_SCHOENHAGE_STRASSEN};
    for (size_t n = 1; n <= unless_quick(40000, 1000); n += 1 + n / unless_quick(24, 2))
        for (size_t i = 0; i < COUNT(algorithms); i++) check_all_ones(algorithms[i], n, n % 2);
}

static void check_digits(int algorithm, size_t n, unsigned bits, limb even, limb odd) {
    job j =
        random_word() % 2 ? new_square_job(MUL_WITH, n, ZERO) : new_job(MUL_WITH, n, n, ZERO, ZERO);
    j.u_is = "repeated digits";
    j.v_is = j.up == j.vp ? "the same" : "equal";
    fill_digits(j.up, n, bits, even, odd);
    fill_digits(j.vp, n, bits, even, odd);
    limb *expected = expected_result(&j);
    j.algorithm = algorithm;
    if (is_selected(j.algorithm)) check_job_against(&j, expected);
    j.algorithm = BIGMUL_ALGORITHM_AUTO;
    if (is_selected(j.algorithm)) check_job_against(&j, expected);
    free(expected);
    free_job(&j);
}

/* Balanced digits are largest at half the base; equal and alternating signs put all the energy in
 * one frequency. */
TEST(fft_digits_at_their_largest) {
    static const size_t odd_parts[] = {1, 3, 5, 7};
    const int fft = BIGMUL_ALGORITHM_COMPLEX_FFT;
    for (size_t i = 0; i < COUNT(odd_parts); i++) {
        for (size_t digits = 16 * odd_parts[i]; digits <= unless_quick(1 << 17, 1 << 11);
             digits *= unless_quick(2, 4)) {
            bool is_long = options.quick || digits > 1 << 14;
            for (unsigned bits = is_long ? 15 : 12; bits <= (is_long ? 16 : 22); bits++) {
                size_t n = digits * bits / 64;
                limb half = (limb)1 << (bits - 1);
                check_digits(fft, n, bits, half, half);
                check_digits(fft, n, bits, half - 1, half - 1);
                check_digits(fft, n, bits, half, half - 1);
                check_digits(fft, n, bits, half + 1, half - 2);
                if (!is_long) check_digits(fft, n, bits, 2 * half - 1, 0);
            }
        }
    }
}

/* The last lengths that digits of 38 bits take without fused multiply-adds, and with them on four
 * lanes; see docs/exactness.md. */
TEST(fft_ntt_digits_at_their_largest) {
    limb half = (limb)1 << 37;
    check_digits(BIGMUL_ALGORITHM_FFT_NTT, unless_quick(778239, 1000), 38, half, half);
    check_digits(BIGMUL_ALGORITHM_FFT_NTT, unless_quick(883333, 1216), 38, half, half - 1);
}

/* Single bits and their negatives transform to powers of two, among them 2^N = -1, the one residue
 * with N + 1 bits. */
TEST(fermat_ring_residues) {
    if (!is_selected(BIGMUL_ALGORITHM_SCHOENHAGE_STRASSEN)) skip("another algorithm is selected");
    for (size_t n = 4; n <= unless_quick(2048, 64); n *= 2) {
        for (size_t at = 0; at < n; at += 1 + at / unless_quick(6, 1)) {
            job j = new_job(MUL_WITH_CUTOFF, n, n, ZERO, at % 2 ? ALL_ONES : ONE);
            j.up[at] = 1;
            j.u_is = "a power of B";
            j.algorithm = BIGMUL_ALGORITHM_SCHOENHAGE_STRASSEN;
            j.cutoff = n <= 256 ? 1 : 0;
            check_job(&j);
            memcpy(j.vp, j.up, n * sizeof(limb));
            j.v_is = "equal";
            check_and_free(j);
        }
    }
}
