/* A harness suite for the corners of GMP's contracts. It is linked with no libgmp. */
#include <signal.h>
#include <sys/wait.h>

#include "harness.h"
#include "stepper.h"

limb __gmpn_mul(limb *rp, const limb *up, long un, const limb *vp, long vn);
void __gmpn_mul_n(limb *rp, const limb *up, const limb *vp, long n);
void __gmpn_sqr(limb *rp, const limb *up, long n);
void __gmpn_mulmod_bnm1(limb *rp, long rn, const limb *ap, long an, const limb *bp, long bn,
                        limb *tp);
void __gmpn_bc_mulmod_bnm1(limb *rp, const limb *ap, const limb *bp, long rn, limb *tp);
long __gmpn_mulmod_bnm1_next_size(long n);
void __gmpn_tdiv_qr(limb *qp, limb *rp, long qxn, const limb *np, long nn, const limb *dp, long dn);
void __gmpn_div_q(limb *qp, const limb *np, long nn, const limb *dp, long dn, limb *scratch);
long __gmpn_sqrtrem(limb *sp, limb *rp, const limb *np, long nn);
size_t __gmpn_get_str(unsigned char *str, int base, limb *up, long un);
long __gmpn_set_str(limb *rp, const unsigned char *str, size_t len, int base);
void __gmpn_powm(limb *rp, const limb *bp, long bn, const limb *ep, long en, const limb *mp, long n,
                 limb *tp);
void __gmpn_divexact(limb *qp, const limb *np, long nn, const limb *dp, long dn);
void __gmpn_divexact_1(limb *qp, const limb *np, long nn, limb d);
long __gmpn_gcd(limb *gp, limb *up, long un, limb *vp, long vn);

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

/* Low zeros are skipped, which can leave the first operand the shorter one, or a single zero. */
TEST(operands_may_end_in_any_number_of_zeros) {
    size_t un = 70, vn = 40;
    fenced output = map_fenced((un + vn) * sizeof(limb));
    limb *r = output.end - (un + vn);
    for (size_t uz = 0; uz <= un; uz++) {
        for (size_t vz = 0; vz <= vn; vz++) {
            note("%zu and %zu low zeros", uz, vz);
            limb *u = new_operand(un, RANDOM), *v = new_operand(vn, RANDOM);
            fill_with(u, uz, 0), fill_with(v, vz, 0), fill_with(r, un + vn, POISON);
            limb top = __gmpn_mul(r, u, un, v, vn);
            CHECK_EQUAL(top, r[un + vn - 1]);
            check_limbs(r, reference_mul(u, un, v, vn), un + vn);
            free(u), free(v);
        }
    }
    unmap_fenced(output);
}

static void check_mulmod(size_t rn, const limb *a, size_t an, const limb *b, size_t bn) {
    note("%zu by %zu limbs modulo B^%zu - 1", an, bn, rn);
    limb *product = reference_mul(a, an, b, bn),
         *expected = reference_mod_bnm1(rn, product, an + bn);
    if (is_filled_with(expected, rn, 0) && !is_filled_with(product, an + bn, 0))
        fill_with(expected, rn, LIMB_MAX);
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
        size_t an = random_between(rn / 4 + 1, rn),
               bn = random_between(an > rn / 2 ? 1 : rn / 2 + 1 - an, an);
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
        limb *ones = new_operand(rn, ALL_ONES), *zero = new_operand(rn, ZERO),
             *any = new_operand(rn, RANDOM);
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

/* The rest compare with the library's checked functions, which the harness tests. */

static limb *new_number(size_t n) {
    limb *number = new_operand(n, random_kind());
    if (number[n - 1] == 0) number[n - 1] = 1;
    return number;
}

static limb *place(limb *to, const limb *from, size_t n) {
    return memcpy(to, from, n * sizeof(limb));
}

#define CHECK_SAME(actual, expected, n) CHECK(memcmp(actual, expected, (n) * sizeof(limb)) == 0)

TEST(division_writes_over_its_operands) {
    fenced one = map_fenced(600 * sizeof(limb)), other = map_fenced(600 * sizeof(limb));
    for (int round = 0; round < 500; round++) {
        size_t nn = random_size(500), dn = random_size(nn), qn = nn - dn + 1;
        note("%zu by %zu limbs", nn, dn);
        limb *n = new_operand(nn, random_kind()), *d = new_number(dn);
        limb *q = new_limbs(nn), *r = new_limbs(dn);
        CHECK_EQUAL(bigmul_divrem(q, r, n, nn, d, dn), BIGMUL_OK);

        limb *qp = one.end - qn, *rp = other.end - dn, *np = other.end - nn;
        __gmpn_tdiv_qr(qp, rp, 0, n, nn, d, dn);
        CHECK_SAME(qp, q, qn), CHECK_SAME(rp, r, dn);
        fill_with(qp, qn, POISON);
        __gmpn_tdiv_qr(qp, np, 0, place(np, n, nn), nn, d, dn);
        CHECK_SAME(qp, q, qn), CHECK_SAME(np, r, dn);
        fill_with(qp, qn, POISON);
        __gmpn_div_q(qp, place(np - 1, n, nn), nn, d, dn, np - 1);
        CHECK_SAME(qp, q, qn);

        /* GMP forbids these, and some of them work. */
        rp = one.end - dn;
        __gmpn_tdiv_qr(np, rp, 0, place(np, n, nn), nn, place(rp, d, dn), dn);
        CHECK_SAME(np, q, qn), CHECK_SAME(rp, r, dn);
        __gmpn_div_q(np, place(np, n, nn), nn, d, dn, NULL);
        CHECK_SAME(np, q, qn);
        __gmpn_tdiv_qr(one.end, rp, 0, n, dn - 1, d, dn);
        CHECK_SAME(rp, n, dn - 1), CHECK_EQUAL(rp[dn - 1], 0);
        free(n), free(d), free(q), free(r);
    }
}

static void divide_by_zero(void *length) {
    limb n[1] = {1}, d[1] = {0}, q[2], r[1];
    signal(SIGFPE, SIG_DFL);
    __gmpn_tdiv_qr(q, r, 0, n, 1, d, *(long *)length);
}

TEST(a_zero_divisor_raises_gmps_signal) {
    for (long length = 0; length <= 1; length++) {
        int status = run_in_child(divide_by_zero, &length);
        CHECK(WIFSIGNALED(status) && WTERMSIG(status) == SIGFPE);
    }
}

TEST(roots_write_over_their_operand) {
    fenced one = map_fenced(600 * sizeof(limb)), other = map_fenced(600 * sizeof(limb));
    for (int round = 0; round < 500; round++) {
        size_t nn = random_size(500), sn = (nn + 1) / 2;
        note("%zu limbs", nn);
        limb *n = new_number(nn), *s = new_limbs(sn), *r = new_limbs(sn + 1);
        CHECK_EQUAL(bigmul_sqrtrem(s, r, n, nn), BIGMUL_OK);
        size_t rn = significant_limbs(r, sn + 1);

        limb *sp = one.end - sn, *np = other.end - nn;
        fill_with(np, nn, POISON);
        CHECK_EQUAL(__gmpn_sqrtrem(sp, np, n, nn), rn);
        CHECK_SAME(sp, s, sn), CHECK_SAME(np, r, MAX(rn, sn));
        fill_with(sp, sn, POISON);
        CHECK_EQUAL(__gmpn_sqrtrem(sp, np, place(np, n, nn), nn), rn);
        CHECK_SAME(sp, s, sn), CHECK_SAME(np, r, rn);
        CHECK_EQUAL(__gmpn_sqrtrem(sp, NULL, n, nn) != 0, rn != 0);

        CHECK_EQUAL(__gmpn_sqrtrem(np, NULL, place(np, n, nn), nn) != 0, rn != 0);
        CHECK_SAME(np, s, sn);
        /* mpz_sqrtrem does this if both results are one variable, and expects the remainder. */
        CHECK_EQUAL(__gmpn_sqrtrem(np, np, n, nn), rn);
        CHECK_SAME(np, r, rn);
        free(n), free(s), free(r);
    }
}

TEST(exact_quotients_and_gcds_write_over_their_operands) {
    fenced one = map_fenced(400 * sizeof(limb)), other = map_fenced(400 * sizeof(limb));
    for (int round = 0; round < 300; round++) {
        size_t qn = random_size(200), dn = random_size(200), nn = qn + dn;
        note("%zu by %zu limbs", nn, dn);
        limb *q = new_operand(qn + 1, random_kind()), *d = new_number(dn);
        q[qn] = 0;
        limb *n = reference_mul(q, qn, d, dn), *np = one.end - nn, *dp = other.end - dn;
        __gmpn_divexact(np, place(np, n, nn), nn, d, dn);
        CHECK_SAME(np, q, qn + 1);
        for (int over = 0; over < 2; over++) {
            limb *gp = over ? np : dp;
            CHECK_EQUAL(__gmpn_gcd(gp, place(np, n, nn), nn, place(dp, d, dn), dn), dn);
            CHECK_SAME(gp, d, dn);
        }
        free(q), free(d), free(n);
    }
}

/* GMP's Toom-Cook code divides negative numbers with it, and mends the top bits itself. */
TEST(an_exact_quotient_by_one_limb_is_right_modulo_its_length) {
    for (size_t n = 1; n < 40; n++) {
        for (unsigned twos = 0; twos < 64; twos += 1 + 4 * twos) {
            limb odd = random_word() >> twos | 1;
            natural u = new_natural(n, random_kind()), q = new_natural(n, ZERO);
            __gmpn_divexact_1(q.p, u.p, n, odd << twos);
            reference_mul_1(q.p, q.p, n, odd);
            CHECK(compare_naturals(q, shifted_down(u, twos)) == 0);
        }
    }
}

#ifdef AT_LOW_ADDRESSES
/* Were an absent remainder taken for limbs from address 0 on, they would reach into all of these. */
TEST(an_absent_remainder_overlaps_nothing) {
    static limb area[1000000];
    size_t dn = (uintptr_t)area / sizeof(limb) + 100, nn = 2 * dn;
    CHECK(3 * nn <= COUNT(area));
    limb *n = new_number(nn), *d = new_number(dn), *q = new_limbs(nn), *s = new_limbs(dn);
    CHECK_EQUAL(bigmul_divrem(q, NULL, n, nn, d, dn), BIGMUL_OK);
    CHECK_EQUAL(bigmul_sqrtrem(s, NULL, n, nn), BIGMUL_OK);
    for (size_t turn = 0; turn < 3; turn++) {
        limb *np = area + turn * nn, *dp = area + (turn + 1) % 3 * nn,
             *result = area + (turn + 2) % 3 * nn;
        __gmpn_div_q(result, place(np, n, nn), nn, place(dp, d, dn), dn, NULL);
        CHECK_SAME(result, q, dn + 1);
        __gmpn_sqrtrem(result, NULL, np, nn);
        CHECK_SAME(result, s, dn);
        CHECK_EQUAL(bigmul_divrem(result, NULL, np, nn, dp, dn), BIGMUL_OK);
        CHECK_SAME(result, q, dn + 1);
        bigmul_mpn_sqrtrem(result, NULL, np, nn);
        CHECK_SAME(result, s, dn);
        /* An output on its operand takes the way through a copy. */
        __gmpn_div_q(dp, np, nn, dp, dn, NULL);
        CHECK_SAME(dp, q, dn + 1);
        __gmpn_sqrtrem(np, NULL, np, nn);
        CHECK_SAME(np, s, dn);
    }
}
#endif

TEST(conversion_writes_only_digits_and_limbs_that_it_counts) {
    fenced text = map_fenced(64 * 300), limbs = map_fenced(300 * sizeof(limb));
    for (int round = 0; round < 500; round++) {
        size_t un = random_size(300);
        int base = round % 2 ? (int)random_between(2, 256) : round % 4 ? 10 : 2 << round / 4 % 8;
        note("%zu limbs in base %d", un, base);
        limb *u = new_number(un);
        unsigned char *expected = malloc(64 * un + 1);
        size_t len = bigmul_mpn_get_str(expected, base, u, un);
        unsigned char *digits = (unsigned char *)text.end - len;
        CHECK_EQUAL(__gmpn_get_str(digits, base, u, un), len);
        CHECK(memcmp(digits, expected, len) == 0);
        CHECK_EQUAL(__gmpn_set_str(limbs.end - un, digits, len, base), un);
        CHECK_SAME(limbs.end - un, u, un);
        free(u), free(expected);
    }
    unsigned char zero = 9;
    CHECK(__gmpn_get_str(&zero, 10, NULL, 0) == 1 && zero == 0);
}

TEST(leading_zero_bytes_fill_their_limbs) {
    unsigned char key[33] = {[32] = 7};
    limb r[5], expected[5] = {7, 0, 0, 0, POISON};
    for (size_t len = 32; len <= 33; len++) {
        fill_with(r, 5, POISON);
        CHECK_EQUAL(__gmpn_set_str(r, key + 33 - len, len, 256), 4);
        CHECK_SAME(r, expected, 5);
    }
}

TEST(powers_write_over_any_operand) {
    fenced output = map_fenced(40 * sizeof(limb));
    for (int round = 0; round < 100; round++) {
        size_t n = random_size(40);
        note("%zu limbs", n);
        limb *b = new_number(n), *e = new_number(1), *m = new_number(n), *r = new_limbs(n);
        m[0] |= 1, e[0] |= 2;
        CHECK_EQUAL(bigmul_powm(r, b, n, e, 1, m, n), BIGMUL_OK);
        limb *rp = output.end - n;
        for (int over = 0; over < 4; over++) {
            fill_with(rp, n, POISON);
            __gmpn_powm(rp, over == 1 ? place(rp, b, n) : b, n, over == 2 ? place(rp, e, 1) : e, 1,
                        over == 3 ? place(rp, m, n) : m, n, NULL);
            CHECK_SAME(rp, r, n);
        }
        free(b), free(e), free(m), free(r);
    }
}
