/* A harness suite for the corners of GMP's contracts. It is linked with no libgmp. */
#include "harness.h"
#include "stepper.h"

limb __gmpn_mul(limb *rp, const limb *up, long un, const limb *vp, long vn);
void __gmpn_mul_n(limb *rp, const limb *up, const limb *vp, long n);
void __gmpn_sqr(limb *rp, const limb *up, long n);
void __gmpn_mulmod_bnm1(limb *rp, long rn, const limb *ap, long an, const limb *bp, long bn, limb *tp);
void __gmpn_bc_mulmod_bnm1(limb *rp, const limb *ap, const limb *bp, long rn, limb *tp);
long __gmpn_mulmod_bnm1_next_size(long n);

static void check_limbs(const limb *actual, limb *expected, size_t n) {
    CHECK(memcmp(actual, expected, n * sizeof(limb)) == 0);
    free(expected);
}

TEST(whole_products_end_at_their_last_limb) {
    fenced output = map_fenced(600 * sizeof(limb));
    for (int round = 0; round < 1000; round++) {
        size_t un = random_size(300), vn = random_size(un);
        note("%zu by %zu limbs", un, vn);
        limb *u = new_operand(un, random_kind()), *v = new_operand(vn, random_kind());
        limb *r = output.end - (un + vn);
        limb top = __gmpn_mul(r, u, un, v, vn);
        CHECK_EQUAL(top, r[un + vn - 1]);
        check_limbs(r, reference_mul(u, un, v, vn), un + vn);
        r = output.end - 2 * vn;
        __gmpn_mul_n(r, u, v, vn);
        check_limbs(r, reference_mul(u, vn, v, vn), 2 * vn);
        __gmpn_sqr(r, v, vn);
        check_limbs(r, reference_mul(v, vn, v, vn), 2 * vn);
        free(u), free(v);
    }
}

static void check_mulmod(size_t rn, const limb *a, size_t an, const limb *b, size_t bn) {
    note("%zu by %zu limbs modulo B^%zu - 1", an, bn, rn);
    limb *product = reference_mul(a, an, b, bn), *expected = reference_mod_bnm1(rn, product, an + bn);
    if (is_filled_with(expected, rn, 0) && !is_filled_with(product, an + bn, 0)) fill_with(expected, rn, LIMB_MAX);
    size_t written = MIN(rn, an + bn);
    fenced output = map_fenced(written * sizeof(limb));
    __gmpn_mulmod_bnm1(output.end - written, rn, a, an, b, bn, NULL);
    check_limbs(output.end - written, expected, written);
    unmap_fenced(output);
    free(product);
}

TEST(residues_take_no_more_limbs_than_the_product) {
    for (int round = 0; round < 1000; round++) {
        size_t rn = random_size(round % 50 ? 200 : 3000);
        if (round % 2) rn = __gmpn_mulmod_bnm1_next_size(rn);
        size_t an = random_between(rn / 4 + 1, rn), bn = random_between(an > rn / 2 ? 1 : rn / 2 + 1 - an, an);
        limb *a = new_operand(an, random_kind()), *b = new_operand(bn, random_kind());
        check_mulmod(rn, a, an, b, bn);
        check_mulmod(rn, a, an, a, an);
        free(a), free(b);
    }
}

TEST(only_a_zero_operand_gives_zero) {
    static const size_t lengths[] = {2, 4, 18, 64, 250, 2048};
    for (size_t i = 0; i < COUNT(lengths); i++) {
        size_t rn = lengths[i], half = rn / 2;
        limb *ones = new_operand(rn, ALL_ONES), *zero = new_operand(rn, ZERO), *any = new_operand(rn, RANDOM);
        check_mulmod(rn, ones, rn, any, half);
        check_mulmod(rn - 1, any, rn - 1, ones, rn - 1);
        check_mulmod(rn, ones, rn, zero, half);
        check_mulmod(rn, zero, rn, any, rn);
        /* (B^half + 1)(B^half - 1) is the modulus, though neither factor is. */
        zero[0] = zero[half] = 1;
        check_mulmod(rn, zero, half + 1, ones, half);
        free(ones), free(zero), free(any);
    }
}

TEST(the_basecase_takes_its_output_as_scratch) {
    for (size_t n = 1; n < 40; n++) {
        limb *a = new_operand(n, RANDOM), *b = new_operand(n, RANDOM), *r = new_limbs(2 * n);
        limb *product = reference_mul(a, n, b, n);
        __gmpn_bc_mulmod_bnm1(r, a, b, n, r);
        check_limbs(r, reference_mod_bnm1(n, product, 2 * n), n);
        free(a), free(b), free(r), free(product);
    }
}

TEST(next_size_keeps_to_what_gmp_assumes) {
    CHECK_EQUAL(__gmpn_mulmod_bnm1_next_size(2048), 2048);
    for (long n = 1, previous = 0; n < 1L << 32; n += 1 + n / 4096) {
        long size = __gmpn_mulmod_bnm1_next_size(n);
        CHECK_THAT(size >= previous && size >= n && 2 * size < 3 * n, "%ld gives %ld", n, size);
        previous = size;
    }
}

/* The first call of a process takes a way of its own. */
TEST(short_squares_work_in_place_from_the_first_call) {
    for (size_t n = 3; n > 0; n--) {
        limb *r = new_operand(2 * n + 1, RANDOM), *expected = reference_mul(r + 1, n, r + 1, n);
        __gmpn_sqr(r, r + 1, n);
        check_limbs(r, expected, 2 * n);
        expected = reference_mul(r, n, r, n);
        __gmpn_sqr(r, r, n);
        check_limbs(r, expected, 2 * n);
        free(r);
    }
}

TEST(small_products_keep_secrets) {
    if (getenv("BIGMUL_ALGORITHM")) skip("a named algorithm makes no such promise");
    static limb r[20], u[10], v[10];
    uint64_t rp = (uint64_t)r, up = (uint64_t)u, vp = (uint64_t)v;
    __gmpn_sqr(r, u, 1); /* the first call reads the environment, and fills no table */
    for (size_t n = 1; n <= COUNT(u); n++) {
        note("%zu limbs", n);
        CHECK(is_constant_time(CALL(__gmpn_mul, rp, up, 10, vp, n), u, 10, v, n));
        CHECK(is_constant_time(CALL(__gmpn_mul_n, rp, up, vp, n), u, n, v, n));
        CHECK(is_constant_time(CALL(__gmpn_sqr, rp, up, n), u, n, u, n));
    }
}
