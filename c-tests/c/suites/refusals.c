/* Each bad argument gets its own status, and the output stays as it was. */
#include <limits.h>

#include "harness.h"

enum { N = 40 };
static limb u[N], v[N], r[8 * N];

#define CHECK_REFUSED(call, status)                                            \
    do {                                                                       \
        fill_with(r, COUNT(r), POISON);                                        \
        CHECK_EQUAL(call, BIGMUL_ERROR_##status);                              \
        CHECK_THAT(is_filled_with(r, COUNT(r), POISON), "the output changed"); \
    } while (0)

/* Every checked product, in the form of bigmul_mul. */
typedef int product(limb *, const limb *, size_t, const limb *, size_t);
#define PRODUCT(name, call)                                                           \
    static int name(limb *rp, const limb *up, size_t un, const limb *vp, size_t vn) { \
        return call;                                                                  \
    }
PRODUCT(with, bigmul_mul_with(BIGMUL_ALGORITHM_NTT, rp, up, un, vp, vn))
PRODUCT(with_cutoff, bigmul_mul_with_cutoff(BIGMUL_ALGORITHM_KARATSUBA, 2, rp, up, un, vp, vn))
PRODUCT(toom, bigmul_mul_toom(3, 4, rp, up, un, vp, vn))
PRODUCT(bnm1, bigmul_mulmod_bnm1(rp, 2 * N, up, un, vp, vn))
PRODUCT(bnp1, bigmul_mulmod_bnp1(rp, 2 * N - 1, up, un, vp, vn))
static product *const products[] = {bigmul_mul, with, with_cutoff, toom, bnm1, bnp1};

static void for_each_product(void (*check)(product *)) {
    fill(u, N, RANDOM);
    fill(v, N, RANDOM);
    for (size_t i = 0; i < COUNT(products); i++) {
        note("products[%zu]", i);
        check(products[i]);
    }
}

static void check_null_pointers(product *multiply) {
    CHECK_REFUSED(multiply(NULL, u, N, v, N), NULL_POINTER);
    CHECK_REFUSED(multiply(r, NULL, N, v, N), NULL_POINTER);
    CHECK_REFUSED(multiply(r, u, N, NULL, 1), NULL_POINTER);
    CHECK_REFUSED(multiply(r, NULL, 1, v, 0), NULL_POINTER);
    CHECK_REFUSED(multiply(NULL, u, N, v, 0), NULL_POINTER);
    CHECK_EQUAL(multiply(r, u, N, NULL, 0), BIGMUL_OK);
    CHECK(is_filled_with(r, N, 0));
    CHECK_EQUAL(multiply(r, NULL, 0, NULL, 0), BIGMUL_OK);
}

TEST(null_pointers) {
    for_each_product(check_null_pointers);
    CHECK_EQUAL(bigmul_mul(NULL, NULL, 0, NULL, 0), BIGMUL_OK);
}

static void check_overlaps(product *multiply) {
    limb *rp = r + 2 * N;
    for (limb *input = rp - N + 1; input < rp + 2 * N; input++) {
        CHECK_REFUSED(multiply(rp, input, N, v, N), OVERLAP);
        CHECK_REFUSED(multiply(rp, u, N, input, N), OVERLAP);
    }
    CHECK_REFUSED(multiply(r, r, N, v, 1), OVERLAP);
    /* Touching is not overlapping, and an empty input overlaps nothing. */
    CHECK_EQUAL(multiply(rp, rp - N, N, rp + 2 * N, N), BIGMUL_OK);
    CHECK_EQUAL(multiply(r, u, N, r + 1, 0), BIGMUL_OK);
}

TEST(overlaps) {
    for_each_product(check_overlaps);
}

static void check_lengths(product *multiply) {
    static const size_t lengths[][2] = {
        {SIZE_MAX, 1},
        {SIZE_MAX, SIZE_MAX},
        {SIZE_MAX, 0},
        {SIZE_MAX / 2 + 1, SIZE_MAX / 2 + 1},
        {SIZE_MAX / 8 + 1, 2},
        {BIGMUL_MAX_LIMBS, 1},
        {BIGMUL_MAX_LIMBS / 2 + 1, BIGMUL_MAX_LIMBS / 2},
    };
    for (size_t i = 0; i < COUNT(lengths); i++) {
        CHECK_REFUSED(multiply(r, u, lengths[i][0], v, lengths[i][1]), TOO_LARGE);
        CHECK_REFUSED(multiply(r, u, lengths[i][1], v, lengths[i][0]), TOO_LARGE);
        CHECK_REFUSED(multiply(NULL, NULL, lengths[i][0], NULL, lengths[i][1]), TOO_LARGE);
    }
}

TEST(lengths_that_are_too_large) {
    CHECK_EQUAL(BIGMUL_MAX_LIMBS, (size_t)1 << 34);
    for_each_product(check_lengths);
}

static limb *misaligned(limb *p) {
    return (limb *)((uintptr_t)p + 4);
}

static void check_alignment(product *multiply) {
    CHECK_REFUSED(multiply(misaligned(r), u, N, v, N), INVALID_ARGUMENT);
    CHECK_REFUSED(multiply(r, misaligned(u), N - 1, v, N), INVALID_ARGUMENT);
    CHECK_REFUSED(multiply(r, u, N, misaligned(v), N - 1), INVALID_ARGUMENT);
}

TEST(unaligned_pointers) {
    for_each_product(check_alignment);
}

TEST(unknown_algorithms) {
    const int unknown[] = {-1, algorithm_count(), 256, INT_MAX, INT_MIN};
    for (size_t i = 0; i < COUNT(unknown); i++) {
        CHECK_REFUSED(bigmul_mul_with(unknown[i], r, u, N, v, N), UNKNOWN_ALGORITHM);
        CHECK_REFUSED(bigmul_mul_with(unknown[i], r, u, 0, v, 0), UNKNOWN_ALGORITHM);
        CHECK_REFUSED(bigmul_mul_with_cutoff(unknown[i], 1, r, u, N, v, N), UNKNOWN_ALGORITHM);
    }
}

/* The buffers fault when touched, so the refusal must come before any work. */
TEST(shapes_past_an_algorithms_limit_or_the_memory) {
    size_t n = (size_t)1 << 32;
    limb *p = reserve_pages(4 * n * sizeof(limb));
    if (!p) skip("no room for 128 GiB of addresses");
    use_host_allocator();
    heap.fail_until = SIZE_MAX;
    CHECK_EQUAL(bigmul_mul_with(BIGMUL_ALGORITHM_HARVEY_HOEVEN, p + 2 * n, p, n, p + n, n),
                BIGMUL_ERROR_UNSUPPORTED_SHAPE);
    CHECK_EQUAL(bigmul_mul_with(BIGMUL_ALGORITHM_NTT, p + 2 * n, p, n, p + n, n),
                BIGMUL_ERROR_OUT_OF_MEMORY);
    CHECK_EQUAL(bigmul_mul(p + 2 * n, p, n, p + n, n), BIGMUL_ERROR_OUT_OF_MEMORY);
}

TEST(toom_splits) {
    static const unsigned bad[] = {0, 1, 17, 258, UINT_MAX};
    for (size_t i = 0; i < COUNT(bad); i++) {
        CHECK_REFUSED(bigmul_mul_toom(bad[i], 2, r, u, N, v, N), INVALID_ARGUMENT);
        CHECK_REFUSED(bigmul_mul_toom(16, bad[i], r, u, N, v, N), INVALID_ARGUMENT);
    }
}

TEST(moduli) {
    CHECK_REFUSED(bigmul_mulmod_bnm1(r, 0, u, N, v, N), INVALID_ARGUMENT);
    CHECK_REFUSED(bigmul_mulmod_bnp1(r, 0, u, N, v, N), INVALID_ARGUMENT);
    CHECK_REFUSED(bigmul_mulmod_bnm1(r, SIZE_MAX, u, N, v, N), TOO_LARGE);
    CHECK_REFUSED(bigmul_mulmod_bnp1(r, SIZE_MAX, u, N, v, N), TOO_LARGE);
}

TEST(powers) {
    size_t rn = 7;
    fill(u, N, ALL_ONES);
    CHECK_REFUSED(bigmul_pow(r, 3 * N - 1, u, N, 3), OUTPUT_TOO_SMALL);
    CHECK_REFUSED(bigmul_pow(r, 0, u, N, 0), OUTPUT_TOO_SMALL);
    CHECK_REFUSED(bigmul_pow(NULL, 4 * N, u, N, 3), NULL_POINTER);
    CHECK_REFUSED(bigmul_pow(r, 4 * N, NULL, N, 3), NULL_POINTER);
    CHECK_REFUSED(bigmul_pow(r, 4 * N, r + 4 * N - 1, N, 3), OVERLAP);
    CHECK_REFUSED(bigmul_pow(r, 4 * N, u, N, LIMB_MAX), TOO_LARGE);
    CHECK_REFUSED(bigmul_pow(r, SIZE_MAX, u, N, 3), TOO_LARGE);
    CHECK_REFUSED(bigmul_pow_size(&rn, u, N, LIMB_MAX), TOO_LARGE);
    CHECK_REFUSED(bigmul_pow_size(&rn, u, 1, (limb)1 << 58), TOO_LARGE);
    CHECK_REFUSED(bigmul_pow_size(&rn, NULL, N, 3), NULL_POINTER);
    CHECK_REFUSED(bigmul_pow_size(NULL, u, N, 3), NULL_POINTER);
    CHECK_EQUAL(rn, 7);
}

TEST(prepared_operands) {
    bigmul_prepared *prepared = NULL;
    CHECK_REFUSED(bigmul_prepare(NULL, v, N, N), NULL_POINTER);
    CHECK_REFUSED(bigmul_prepare(&prepared, NULL, N, N), NULL_POINTER);
    CHECK_REFUSED(bigmul_prepare(&prepared, v, SIZE_MAX, N), TOO_LARGE);
    CHECK_REFUSED(bigmul_prepare(&prepared, v, N, SIZE_MAX), TOO_LARGE);
    CHECK(prepared == NULL);
    CHECK_EQUAL(bigmul_prepare(&prepared, v, N, N), BIGMUL_OK);
    CHECK_REFUSED(bigmul_mul_prepared(r, u, N, NULL), NULL_POINTER);
    CHECK_REFUSED(bigmul_mul_prepared(NULL, u, N, prepared), NULL_POINTER);
    CHECK_REFUSED(bigmul_mul_prepared(r, NULL, N, prepared), NULL_POINTER);
    CHECK_REFUSED(bigmul_mul_prepared(r, r + 2 * N - 1, N, prepared), OVERLAP);
    CHECK_REFUSED(bigmul_mul_prepared(r, u, SIZE_MAX, prepared), TOO_LARGE);
    bigmul_prepared_free(prepared);
    bigmul_prepared_free(NULL);
}

/* Every function that divides, in the form of bigmul_divrem. */
typedef int division(limb *, limb *, const limb *, size_t, const limb *, size_t);

static int divide_by_handle(limb *qp, limb *rp, const limb *np, size_t nn, const limb *dp,
                            size_t dn) {
    bigmul_modulus *modulus = NULL;
    int status = bigmul_modulus_new(&modulus, dp, dn);
    CHECK((status == BIGMUL_OK) == (modulus != NULL));
    if (modulus) status = bigmul_modulus_divrem(qp, rp, np, nn, modulus);
    bigmul_modulus_free(modulus);
    return status;
}

static const limb zeros[N];

static void check_division(division *divide) {
    limb *qp = r + 2 * N, *rp = r + 5 * N;
    for (size_t dn = 0; dn <= N; dn += 1 + 12 * dn) {
        CHECK_REFUSED(divide(qp, rp, u, N, zeros, dn), DIVISION_BY_ZERO);
        CHECK_REFUSED(divide(qp, NULL, zeros, N, zeros, dn), DIVISION_BY_ZERO);
        CHECK_REFUSED(divide(NULL, rp, NULL, 0, zeros, dn), DIVISION_BY_ZERO);
    }
    CHECK_REFUSED(divide(qp, rp, u, N, NULL, 0), DIVISION_BY_ZERO);
    CHECK_REFUSED(divide(qp, rp, NULL, N, v, N), NULL_POINTER);
    CHECK_REFUSED(divide(qp, rp, u, N, NULL, N), NULL_POINTER);
    CHECK_REFUSED(divide(qp, rp, u, SIZE_MAX, v, N), TOO_LARGE);
    CHECK_REFUSED(divide(NULL, rp, u, BIGMUL_MAX_LIMBS + 1, v, N), TOO_LARGE);
    CHECK_REFUSED(divide(qp, NULL, u, N, v, SIZE_MAX), TOO_LARGE);
    CHECK_REFUSED(divide(misaligned(qp), rp, u, N, v, N), INVALID_ARGUMENT);
    CHECK_REFUSED(divide(qp, misaligned(rp), u, N, v, N), INVALID_ARGUMENT);
    CHECK_REFUSED(divide(qp, rp, misaligned(u), N - 1, v, N), INVALID_ARGUMENT);
    CHECK_REFUSED(divide(qp, rp, u, N, misaligned(v), N - 1), INVALID_ARGUMENT);
    for (ptrdiff_t offset = 1 - N; offset < N; offset += N - 1) {
        CHECK_REFUSED(divide(qp, qp + offset, u, N, v, N), OVERLAP);
        CHECK_REFUSED(divide(qp, rp, qp + offset, N, v, N), OVERLAP);
        CHECK_REFUSED(divide(qp, rp, rp + offset, N, v, N), OVERLAP);
        if (divide == divide_by_handle) continue;
        CHECK_REFUSED(divide(qp, rp, u, N, qp + offset, N), OVERLAP);
        CHECK_REFUSED(divide(qp, rp, u, N, rp + offset, N), OVERLAP);
    }
    CHECK_EQUAL(divide(qp, qp + N, qp - N, N, qp + 2 * N, N), BIGMUL_OK);
    CHECK_EQUAL(divide(NULL, NULL, u, N, v, N), BIGMUL_OK);
}

TEST(divisions) {
    fill(u, N, RANDOM);
    fill(v, N, RANDOM);
    check_division(bigmul_divrem);
    check_division(divide_by_handle);
    CHECK_REFUSED(bigmul_modulus_divrem(r, r + N, u, N, NULL), NULL_POINTER);
}

TEST(roots) {
    limb *sp = r + 2 * N, *rp = r + 5 * N;
    fill(u, N, RANDOM);
    CHECK_REFUSED(bigmul_sqrtrem(NULL, rp, u, N), NULL_POINTER);
    CHECK_REFUSED(bigmul_sqrtrem(sp, rp, NULL, N), NULL_POINTER);
    CHECK_REFUSED(bigmul_sqrtrem(sp, rp, u, SIZE_MAX), TOO_LARGE);
    CHECK_REFUSED(bigmul_sqrtrem(sp, NULL, u, BIGMUL_MAX_LIMBS + 1), TOO_LARGE);
    CHECK_REFUSED(bigmul_sqrtrem(misaligned(sp), rp, u, N), INVALID_ARGUMENT);
    CHECK_REFUSED(bigmul_sqrtrem(sp, misaligned(rp), u, N), INVALID_ARGUMENT);
    CHECK_REFUSED(bigmul_sqrtrem(sp, rp, misaligned(u), N - 1), INVALID_ARGUMENT);
    CHECK_REFUSED(bigmul_sqrtrem(sp, sp + N / 2 - 1, u, N), OVERLAP);
    CHECK_REFUSED(bigmul_sqrtrem(sp, sp - N / 2, u, N), OVERLAP);
    CHECK_REFUSED(bigmul_sqrtrem(sp, rp, sp - N + 1, N), OVERLAP);
    CHECK_REFUSED(bigmul_sqrtrem(sp, rp, rp + N / 2, N), OVERLAP);
    CHECK_REFUSED(bigmul_sqrtrem(sp, rp, rp, N), OVERLAP);
    CHECK_EQUAL(bigmul_sqrtrem(sp, sp + N / 2, sp + N + 1, N), BIGMUL_OK);
    CHECK_EQUAL(bigmul_sqrtrem(NULL, NULL, NULL, 0), BIGMUL_OK);
}

static int gcd_by_gcdext(limb *gp, const limb *up, size_t un, const limb *vp, size_t vn) {
    return bigmul_gcdext(gp, NULL, NULL, NULL, up, un, vp, vn);
}

TEST(gcds_inverses_and_exact_quotients) {
    static product *const functions[] = {bigmul_gcd, gcd_by_gcdext, bigmul_invert, bigmul_divexact};
    limb *rp = r + 2 * N;
    fill(u, N, RANDOM);
    fill(v, N, RANDOM);
    for (size_t i = 0; i < COUNT(functions); i++) {
        product *call = functions[i];
        note("functions[%zu]", i);
        CHECK_REFUSED(call(NULL, u, N, v, N), NULL_POINTER);
        CHECK_REFUSED(call(rp, NULL, N, v, N), NULL_POINTER);
        CHECK_REFUSED(call(rp, u, N, NULL, N), NULL_POINTER);
        CHECK_REFUSED(call(rp, u, SIZE_MAX, v, N), TOO_LARGE);
        CHECK_REFUSED(call(rp, u, N, v, BIGMUL_MAX_LIMBS + 1), TOO_LARGE);
        CHECK_REFUSED(call(misaligned(rp), u, N, v, N), INVALID_ARGUMENT);
        CHECK_REFUSED(call(rp, rp - N + 1, N, v, N), OVERLAP);
        CHECK_REFUSED(call(rp, u, N, rp + N - 1, N), OVERLAP);
    }
    for (size_t n = 0; n <= N; n += 1 + 12 * n) {
        CHECK_REFUSED(bigmul_invert(rp, u, N, zeros, n), DIVISION_BY_ZERO);
        CHECK_REFUSED(bigmul_divexact(rp, u, N, zeros, n), DIVISION_BY_ZERO);
        CHECK_REFUSED(bigmul_invert(rp, zeros, n, v, N), NOT_INVERTIBLE);
    }
    CHECK_REFUSED(bigmul_invert(rp, v, N, v, N), NOT_INVERTIBLE);
    u[0] *= 2, v[0] *= 2;
    CHECK_REFUSED(bigmul_invert(rp, u, N, v, N), NOT_INVERTIBLE);
    CHECK_EQUAL(bigmul_gcd(NULL, NULL, 0, NULL, 0), BIGMUL_OK);
}

TEST(cofactors_and_symbols) {
    limb *gp = r + N, *sp = r + 3 * N, *tp = r + 5 * N;
    int number = 7;
    fill(u, N, RANDOM);
    fill(v, N, ALL_ONES);
    CHECK_REFUSED(bigmul_gcdext(NULL, sp, tp, &number, u, N, v, N), NULL_POINTER);
    CHECK_REFUSED(bigmul_gcdext(gp, NULL, tp, NULL, u, N, v, N), NULL_POINTER);
    CHECK_REFUSED(bigmul_gcdext(gp, sp, misaligned(tp), &number, u, N, v, N), INVALID_ARGUMENT);
    CHECK_REFUSED(bigmul_gcdext(gp, gp + N - 1, tp, &number, u, N, v, 1), OVERLAP);
    CHECK_REFUSED(bigmul_gcdext(gp, sp, gp - N + 1, &number, u, N, v, 1), OVERLAP);
    CHECK_REFUSED(bigmul_gcdext(gp, sp, sp, &number, u, N, v, N), OVERLAP);
    CHECK_REFUSED(bigmul_gcdext(gp, sp, tp, &number, tp, N, v, N), OVERLAP);

    CHECK_REFUSED(bigmul_jacobi(NULL, u, N, v, N), NULL_POINTER);
    CHECK_REFUSED(bigmul_jacobi(&number, NULL, N, v, N), NULL_POINTER);
    CHECK_REFUSED(bigmul_jacobi(&number, u, SIZE_MAX, v, N), TOO_LARGE);
    CHECK_REFUSED(bigmul_jacobi(&number, u, N, NULL, 0), INVALID_ARGUMENT);
    CHECK_REFUSED(bigmul_jacobi(&number, u, N, zeros, N), INVALID_ARGUMENT);
    v[0]--;
    CHECK_REFUSED(bigmul_jacobi(&number, u, N, v, N), INVALID_ARGUMENT);
    CHECK_EQUAL(number, 7);
}

/* The suite `text` tries every kind of unreadable text. */
TEST(conversions) {
    static const int bad_bases[] = {1, 37, -10, INT_MAX, INT_MIN};
    char *text = (char *)r;
    size_t used = 7;
    fill(u, N, ALL_ONES);
    for (size_t i = 0; i < COUNT(bad_bases); i++) {
        CHECK_REFUSED(bigmul_to_text(text, sizeof r, bad_bases[i], u, N), INVALID_ARGUMENT);
        CHECK_REFUSED(bigmul_from_text(r, N, NULL, bad_bases[i], "0", 1), INVALID_ARGUMENT);
    }
    CHECK_REFUSED(bigmul_to_text(text, 16 * N, 16, u, N), OUTPUT_TOO_SMALL);
    CHECK_REFUSED(bigmul_to_text(text, 20, 10, u, 1), OUTPUT_TOO_SMALL);
    CHECK_REFUSED(bigmul_to_text(NULL, sizeof r, 10, u, N), NULL_POINTER);
    CHECK_REFUSED(bigmul_to_text(text, sizeof r, 10, NULL, N), NULL_POINTER);
    CHECK_REFUSED(bigmul_to_text(text, sizeof r, 10, r + N, N), OVERLAP);
    CHECK_REFUSED(bigmul_to_text(text, sizeof r, 10, u, SIZE_MAX), TOO_LARGE);

    CHECK_REFUSED(bigmul_from_text(r, N, &used, 10, "12,345", 6), INVALID_TEXT);
    CHECK_EQUAL(used, 2);
    CHECK_REFUSED(bigmul_from_text(r, N, NULL, 10, "", 0), INVALID_TEXT);
    CHECK_REFUSED(bigmul_from_text(r, 1, NULL, 10, "18446744073709551616", 20), OUTPUT_TOO_SMALL);
    CHECK_REFUSED(bigmul_from_text(NULL, N, NULL, 10, "1", 1), NULL_POINTER);
    CHECK_REFUSED(bigmul_from_text(r, N, NULL, 10, NULL, 1), NULL_POINTER);
    CHECK_REFUSED(bigmul_from_text(r, N, NULL, 10, text + 8 * N - 1, 1), OVERLAP);
    CHECK_REFUSED(bigmul_from_text(misaligned(r), N, NULL, 10, "1", 1), INVALID_ARGUMENT);
    CHECK_REFUSED(bigmul_from_text(r, SIZE_MAX, NULL, 10, "1", 1), TOO_LARGE);
}

TEST(modular_powers) {
    limb *rp = r + 2 * N;
    fill(u, N, RANDOM);
    fill(v, N, RANDOM);
    for (size_t mn = 0; mn <= N; mn += 1 + 12 * mn) {
        CHECK_REFUSED(bigmul_powm(rp, u, N, u, 1, zeros, mn), DIVISION_BY_ZERO);
        CHECK_REFUSED(bigmul_powm(rp, u, N, NULL, 0, zeros, mn), DIVISION_BY_ZERO);
    }
    CHECK_REFUSED(bigmul_powm(NULL, u, N, u, 1, v, N), NULL_POINTER);
    CHECK_REFUSED(bigmul_powm(rp, NULL, N, u, 1, v, N), NULL_POINTER);
    CHECK_REFUSED(bigmul_powm(rp, u, N, NULL, 1, v, N), NULL_POINTER);
    CHECK_REFUSED(bigmul_powm(rp, u, N, u, 1, NULL, N), NULL_POINTER);
    CHECK_REFUSED(bigmul_powm(rp, u, SIZE_MAX, u, 1, v, N), TOO_LARGE);
    CHECK_REFUSED(bigmul_powm(rp, u, N, u, SIZE_MAX, v, N), TOO_LARGE);
    CHECK_REFUSED(bigmul_powm(rp, u, N, u, 1, v, SIZE_MAX), TOO_LARGE);
    CHECK_REFUSED(bigmul_powm(rp, u, N, misaligned(u), 1, v, N), INVALID_ARGUMENT);
    for (limb *input = rp - N + 1; input < rp + N; input += N - 1) {
        CHECK_REFUSED(bigmul_powm(rp, input, N, u, 1, v, N), OVERLAP);
        CHECK_REFUSED(bigmul_powm(rp, u, N, input, N, v, N), OVERLAP);
        CHECK_REFUSED(bigmul_powm(rp, u, N, u, 1, input, N), OVERLAP);
    }
}

TEST(prepared_moduli) {
    limb *rp = r + 2 * N;
    bigmul_modulus *modulus;
    fill(v, N, RANDOM);
    CHECK_REFUSED(bigmul_modulus_new(NULL, v, N), NULL_POINTER);
    CHECK_EQUAL(bigmul_modulus_new(&modulus, v, N), BIGMUL_OK);
    CHECK_REFUSED(bigmul_modulus_mul(rp, u, v, NULL), NULL_POINTER);
    CHECK_REFUSED(bigmul_modulus_mul(NULL, u, v, modulus), NULL_POINTER);
    CHECK_REFUSED(bigmul_modulus_mul(rp, NULL, v, modulus), NULL_POINTER);
    CHECK_REFUSED(bigmul_modulus_mul(rp, u, NULL, modulus), NULL_POINTER);
    CHECK_REFUSED(bigmul_modulus_mul(misaligned(rp), u, v, modulus), INVALID_ARGUMENT);
    CHECK_REFUSED(bigmul_modulus_mul(rp, rp + 1, v, modulus), OVERLAP);
    CHECK_REFUSED(bigmul_modulus_mul(rp, rp, rp - N + 1, modulus), OVERLAP);
    CHECK_REFUSED(bigmul_modulus_pow(rp, u, N, u, 1, NULL), NULL_POINTER);
    CHECK_REFUSED(bigmul_modulus_pow(NULL, u, N, u, 1, modulus), NULL_POINTER);
    CHECK_REFUSED(bigmul_modulus_pow(rp, NULL, N, u, 1, modulus), NULL_POINTER);
    CHECK_REFUSED(bigmul_modulus_pow(rp, u, N, NULL, 1, modulus), NULL_POINTER);
    CHECK_REFUSED(bigmul_modulus_pow(rp, u, N, u, SIZE_MAX, modulus), TOO_LARGE);
    CHECK_REFUSED(bigmul_modulus_pow(rp, rp, N, u, 1, modulus), OVERLAP);
    CHECK_REFUSED(bigmul_modulus_pow(rp, u, N, rp + N - 1, 1, modulus), OVERLAP);
    bigmul_modulus_free(modulus);
    bigmul_modulus_free(NULL);
}

TEST(residues) {
    typedef int binary(limb *, const limb *, const limb *, const bigmul_modulus *);
    binary *const calls[] = {bigmul_residue_mul, bigmul_residue_add, bigmul_residue_sub};
    limb *xp = r + 2 * N;
    bigmul_modulus *modulus;
    fill(v, N, RANDOM);
    CHECK_EQUAL(bigmul_modulus_new(&modulus, v, 3), BIGMUL_OK);
    size_t len = bigmul_residue_limbs(modulus);
    CHECK(len > 1 && len <= N);
    CHECK_EQUAL(bigmul_residue_limbs(NULL), 0);
    CHECK_REFUSED(bigmul_residue_from(xp, u, N, NULL), NULL_POINTER);
    CHECK_REFUSED(bigmul_residue_from(NULL, u, N, modulus), NULL_POINTER);
    CHECK_REFUSED(bigmul_residue_from(xp, NULL, N, modulus), NULL_POINTER);
    CHECK_REFUSED(bigmul_residue_from(xp, u, SIZE_MAX, modulus), TOO_LARGE);
    CHECK_REFUSED(bigmul_residue_from(xp, xp, 1, modulus), OVERLAP);
    CHECK_REFUSED(bigmul_residue_to(xp, u, NULL), NULL_POINTER);
    CHECK_REFUSED(bigmul_residue_to(NULL, u, modulus), NULL_POINTER);
    CHECK_REFUSED(bigmul_residue_to(xp, NULL, modulus), NULL_POINTER);
    CHECK_REFUSED(bigmul_residue_to(xp, xp, modulus), OVERLAP);
    for (size_t i = 0; i < COUNT(calls); i++) {
        CHECK_REFUSED(calls[i](xp, u, v, NULL), NULL_POINTER);
        CHECK_REFUSED(calls[i](NULL, NULL, NULL, modulus), NULL_POINTER);
        CHECK_REFUSED(calls[i](xp, NULL, v, modulus), NULL_POINTER);
        CHECK_REFUSED(calls[i](xp, u, NULL, modulus), NULL_POINTER);
        CHECK_REFUSED(calls[i](misaligned(xp), u, v, modulus), INVALID_ARGUMENT);
        CHECK_REFUSED(calls[i](xp, u, misaligned(v), modulus), INVALID_ARGUMENT);
        CHECK_REFUSED(calls[i](xp, xp + len - 1, v, modulus), OVERLAP);
        CHECK_REFUSED(calls[i](xp, xp, xp - len + 1, modulus), OVERLAP);
        CHECK_EQUAL(calls[i](xp, xp - len, xp + len, modulus), BIGMUL_OK);
    }
    bigmul_modulus_free(modulus);
}

static void release_to_malloc(void *pointer, size_t size) {
    (void)size;
    free(pointer);
}

TEST(settings) {
    size_t bytes = 7;
    CHECK_REFUSED(bigmul_working_memory(NULL, N, N), NULL_POINTER);
    CHECK_REFUSED(bigmul_working_memory(&bytes, SIZE_MAX, 1), TOO_LARGE);
    CHECK_EQUAL(bytes, 7);
    CHECK_REFUSED(bigmul_set_allocator(malloc, NULL), INVALID_ARGUMENT);
    CHECK_REFUSED(bigmul_set_allocator(NULL, release_to_malloc), INVALID_ARGUMENT);
    CHECK_EQUAL(bigmul_set_allocator(NULL, NULL), BIGMUL_OK);
}
