#include "job.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "reference.h"

enum { MARGIN = 9 };

job job_on(operation op, limb *up, size_t un, limb *vp, size_t vn) {
    return (job){
        .operation = op,
        .up = up,
        .un = un,
        .vp = op == MPN_SQR ? up : vp,
        .vn = vn,
        .u_is = "given",
        .v_is = up == vp ? "the same" : "given",
        .ku = 5,
        .kv = 4,
        .prepared_for = un,
        .from = (un + vn) / 3,
        .count = (un + vn + 1) / 3,
        .modulus = MAX(MAX(un, vn), 1),
        .exponent = 3,
    };
}

job new_square_job(operation op, size_t n, kind k) {
    limb *up = new_operand(n, k);
    job j = job_on(op, up, n, up, n);
    j.u_is = kind_name(k);
    return j;
}

job new_job(operation op, size_t un, size_t vn, kind u, kind v) {
    if (op == MPN_SQR) return new_square_job(op, un, u);
    limb *up = new_operand(un, u), *vp = new_operand(vn, v);
    job j = job_on(op, up, un, vp, vn);
    j.u_is = kind_name(u);
    j.v_is = kind_name(v);
    return j;
}

void free_job(job *j) {
    if (j->vp != j->up) free(j->vp);
    free(j->up);
}

static void note_job(const job *j) {
    static const char *const names[OPERATIONS] = {
        [MUL] = "mul",
        [MUL_WITH] = "mul_with",
        [MUL_WITH_CUTOFF] = "mul_with_cutoff",
        [MUL_TOOM] = "mul_toom",
        [MUL_PREPARED] = "mul_prepared",
        [MUL_WINDOW] = "mul_window",
        [MULMOD_BNM1] = "mulmod_bnm1",
        [MULMOD_BNP1] = "mulmod_bnp1",
        [POW] = "pow",
        [MPN_MUL] = "mpn_mul",
        [MPN_MUL_N] = "mpn_mul_n",
        [MPN_MULLO_N] = "mpn_mullo_n",
        [MPN_MULHI_N] = "mpn_mulhi_n",
        [MPN_SQR] = "mpn_sqr",
    };
    char detail[80] = "";
    switch (j->operation) {
    case MUL_WITH:
    case MUL_WITH_CUTOFF:
        snprintf(detail, sizeof detail, ", %s, cut-off %zu", bigmul_algorithm_name(j->algorithm),
                 j->cutoff);
        break;
    case MUL_TOOM: snprintf(detail, sizeof detail, ", ku %u, kv %u", j->ku, j->kv); break;
    case MUL_PREPARED:
        snprintf(detail, sizeof detail, ", prepared for %zu", j->prepared_for);
        break;
    case MUL_WINDOW:
        snprintf(detail, sizeof detail, ", %zu limbs from %zu", j->count, j->from);
        break;
    case MULMOD_BNM1:
    case MULMOD_BNP1: snprintf(detail, sizeof detail, ", n %zu", j->modulus); break;
    case POW: snprintf(detail, sizeof detail, ", exponent %lu", j->exponent); break;
    default: break;
    }
    note("bigmul_%s, %zu limbs (%s) x %zu limbs (%s)%s", names[j->operation], j->un, j->u_is, j->vn,
         j->v_is, detail);
}

size_t result_limbs(const job *j) {
    size_t rn;
    switch (j->operation) {
    case MUL_WINDOW: return j->count;
    case MULMOD_BNM1: return j->modulus;
    case MULMOD_BNP1: return j->modulus + 1;
    case MPN_MULLO_N:
    case MPN_MULHI_N: return j->un;
    case POW: CHECK_EQUAL(bigmul_pow_size(&rn, j->up, j->un, j->exponent), BIGMUL_OK); return rn;
    default: return j->un + j->vn;
    }
}

limb *expected_result(const job *j) {
    if (j->operation == POW) return reference_pow(result_limbs(j), j->up, j->un, j->exponent);
    limb *product = reference_mul(j->up, j->un, j->vp, j->vn), *residue;
    switch (j->operation) {
    case MULMOD_BNM1: residue = reference_mod_bnm1(j->modulus, product, j->un + j->vn); break;
    case MULMOD_BNP1: residue = reference_mod_bnp1(j->modulus, product, j->un + j->vn); break;
    case MUL_WINDOW: return memmove(product, product + j->from, j->count * sizeof *product);
    case MPN_MULHI_N: return memmove(product, product + j->un, j->un * sizeof *product);
    default: return product;
    }
    free(product);
    return residue;
}

static int prepare_and_multiply(const job *j, limb *rp) {
    bigmul_prepared *prepared = NULL;
    int status = bigmul_prepare(&prepared, j->vp, j->vn, j->prepared_for);
    CHECK((status == BIGMUL_OK) == (prepared != NULL));
    if (status == BIGMUL_OK) status = bigmul_mul_prepared(rp, j->up, j->un, prepared);
    bigmul_prepared_free(prepared);
    return status;
}

int run_job(const job *j, limb *rp) {
    const limb *up = j->up, *vp = j->vp;
    size_t un = j->un, vn = j->vn;
    limb top;
    note_job(j);
    switch (j->operation) {
    case MUL: return bigmul_mul(rp, up, un, vp, vn);
    case MUL_WITH: return bigmul_mul_with(j->algorithm, rp, up, un, vp, vn);
    case MUL_WITH_CUTOFF:
        return bigmul_mul_with_cutoff(j->algorithm, j->cutoff, rp, up, un, vp, vn);
    case MUL_TOOM: return bigmul_mul_toom(j->ku, j->kv, rp, up, un, vp, vn);
    case MUL_PREPARED: return prepare_and_multiply(j, rp);
    case MUL_WINDOW: return bigmul_mul_window(rp, j->from, j->count, up, un, vp, vn);
    case MULMOD_BNM1: return bigmul_mulmod_bnm1(rp, j->modulus, up, un, vp, vn);
    case MULMOD_BNP1: return bigmul_mulmod_bnp1(rp, j->modulus, up, un, vp, vn);
    case POW: return bigmul_pow(rp, result_limbs(j), up, un, j->exponent);
    case MPN_MUL:
        top = bigmul_mpn_mul(rp, up, un, vp, vn);
        CHECK_EQUAL(top, un + vn ? rp[un + vn - 1] : 0);
        break;
    case MPN_MUL_N: bigmul_mpn_mul_n(rp, up, vp, un); break;
    case MPN_MULLO_N: bigmul_mpn_mullo_n(rp, up, vp, un); break;
    case MPN_MULHI_N: bigmul_mpn_mulhi_n(rp, up, vp, un); break;
    case MPN_SQR: bigmul_mpn_sqr(rp, up, un); break;
    case OPERATIONS: CHECK(j->operation < OPERATIONS);
    }
    return BIGMUL_OK;
}

void compare_result(const job *j, const limb *rp, const limb *expected) {
    for (size_t i = 0, rn = result_limbs(j); i < rn; i++) {
        if (rp[i] == expected[i]) continue;
        note_job(j);
        fail_at(__FILE__, __LINE__, "limb %zu of %zu is %#lx, not %#lx", i, rn, rp[i], expected[i]);
    }
}

limb *new_result(const job *j) {
    size_t n = result_limbs(j) + 2 * MARGIN;
    limb *block = new_limbs(n);
    fill_with(block, n, POISON);
    return block + MARGIN;
}

void free_result(const job *j, limb *rp) {
    CHECK_THAT(is_filled_with(rp - MARGIN, MARGIN, POISON), "a write before the result");
    CHECK_THAT(is_filled_with(rp + result_limbs(j), MARGIN, POISON), "a write after the result");
    free(rp - MARGIN);
}

bool check_job_or_refusal(const job *j, const limb *expected) {
    limb *rp = new_result(j);
    int status = run_job(j, rp);
    if (status == BIGMUL_OK) {
        compare_result(j, rp, expected);
    } else {
        CHECK_THAT(status == BIGMUL_ERROR_OUT_OF_MEMORY, "refused: %s",
                   bigmul_status_message(status));
        CHECK_THAT(is_filled_with(rp, result_limbs(j), POISON),
                   "a refused call wrote to its result");
    }
    free_result(j, rp);
    return status == BIGMUL_OK;
}

void check_job_against(const job *j, const limb *expected) {
    CHECK_THAT(check_job_or_refusal(j, expected), "refused for lack of memory");
}

void check_job(const job *j) {
    limb *expected = expected_result(j);
    check_job_against(j, expected);
    free(expected);
}

void check_and_free(job j) {
    check_job(&j);
    free_job(&j);
}
