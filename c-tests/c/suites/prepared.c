/* One operand prepared once and used many times. */
#include "harness.h"

static void check_product(const bigmul_prepared *prepared, limb *vp, size_t vn, size_t un, kind k) {
    limb *up = new_operand(un, k);
    job j = job_on(MUL_PREPARED, up, un, vp, vn);
    j.u_is = kind_name(k);
    limb *expected = expected_result(&j), *rp = new_result(&j);
    note("bigmul_mul_prepared, %zu limbs (%s) x %zu limbs", un, j.u_is, vn);
    CHECK_EQUAL(bigmul_mul_prepared(rp, up, un, prepared), BIGMUL_OK);
    compare_result(&j, rp, expected);
    free_result(&j, rp);
    free(expected);
    free(up);
}

static bigmul_prepared *prepare_copy(const limb *vp, size_t vn, size_t un) {
    limb *copy = memcpy(new_limbs(vn), vp, vn * sizeof(limb));
    bigmul_prepared *prepared;
    CHECK_EQUAL(bigmul_prepare(&prepared, copy, vn, un), BIGMUL_OK);
    fill_with(copy, vn, POISON);
    free(copy);
    return prepared;
}

TEST(any_length_works_whatever_was_expected) {
    for (size_t vn = 1; vn <= unless_quick(10000, 400); vn = 3 * vn + 1) {
        const size_t lengths[] = {0, 1, vn / 3, vn - 1, vn, vn + 1, 4 * vn + 3};
        limb *vp = new_operand(vn, RANDOM);
        for (size_t expected = 0; expected < COUNT(lengths); expected += 2) {
            bigmul_prepared *prepared = prepare_copy(vp, vn, lengths[expected]);
            for (size_t i = 0; i < COUNT(lengths); i++)
                check_product(prepared, vp, vn, lengths[i], RANDOM);
            bigmul_prepared_free(prepared);
        }
        free(vp);
    }
}

/* A plan made for mild operands must still serve the worst. */
TEST(each_kind_against_mild_and_extreme_operands) {
    static const kind kinds[] = {RANDOM, ALL_ONES, DIGITS_8000, SINGLE_BIT};
    for (size_t n = 500; n <= unless_quick(12500, 500); n *= 5) {
        for (size_t i = 0; i < COUNT(kinds); i++) {
            limb *vp = new_operand(n, kinds[i]);
            bigmul_prepared *prepared = prepare_copy(vp, n, n);
            for (kind k = 0; k < KINDS; k += unless_quick(1, 3))
                check_product(prepared, vp, n, n, k);
            bigmul_prepared_free(prepared);
            free(vp);
        }
    }
}

static struct {
    bigmul_prepared *prepared;
    limb *vp;
    size_t vn;
} shared;

static void use_shared_operand(unsigned index) {
    for (int round = 0; round < 2; round++) {
        check_product(shared.prepared, shared.vp, shared.vn, shared.vn - index, RANDOM);
        if (index == 0) bigmul_release_memory();
    }
}

HOST_TEST(threads_share_one_operand_and_it_outlives_the_caches) {
    for (shared.vn = unless_quick(large_limbs(), 600); shared.vn > 50; shared.vn /= 15) {
        shared.vp = new_operand(shared.vn, RANDOM);
        shared.prepared = prepare_copy(shared.vp, shared.vn, shared.vn);
        bigmul_release_memory();
        run_together(4, use_shared_operand);
        bigmul_prepared_free(shared.prepared);
        free(shared.vp);
    }
}
