/* Products, their windows and residues, and powers, as jobs. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "family.h"
#include "reference.h"

static void describe(const job *j, char *detail, size_t room) {
    switch (j->operation) {
    case MUL_WITH:
    case MUL_WITH_CUTOFF:
        snprintf(detail, room, ", %s, cut-off %zu", bigmul_algorithm_name(j->algorithm), j->cutoff);
        break;
    case MUL_TOOM: snprintf(detail, room, ", ku %u, kv %u", j->ku, j->kv); break;
    case MUL_PREPARED: snprintf(detail, room, ", prepared for %zu", j->prepared_for); break;
    case MUL_WINDOW: snprintf(detail, room, ", %zu limbs from %zu", j->count, j->from); break;
    case MULMOD_BNM1:
    case MULMOD_BNP1: snprintf(detail, room, ", n %zu", j->modulus); break;
    case POW: snprintf(detail, room, ", exponent %" PRIu64, j->exponent); break;
    default: break;
    }
}

static size_t product_limbs(const job *j) {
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

static output_lengths lengths(const job *j) {
    return (output_lengths){product_limbs(j), 0};
}

job shared_job(operation op, size_t un, size_t vn) {
    static struct shape {
        size_t un, vn;
        job job;
        limb *product;
        struct shape *next;
    } * shapes;
    if (op == MPN_SQR) vn = 0;
    struct shape *s = shapes;
    while (s && (s->un != un || s->vn != vn)) s = s->next;
    if (!s) {
        CHECK(s = malloc(sizeof *s));
        job first = vn ? new_job(MUL, un, vn, RANDOM, RANDOM) : new_square_job(MUL, un, RANDOM);
        *s = (struct shape){un, vn, first, NULL, shapes};
        shapes = s;
    }
    job j = s->job;
    j.operation = op;
    j.product = &s->product;
    return j;
}

static limb *whole_product(const job *j) {
    if (!j->product) return reference_mul(j->up, j->un, j->vp, j->vn);
    if (!*j->product) *j->product = reference_mul(j->up, j->un, j->vp, j->vn);
    return memcpy(new_limbs(j->un + j->vn), *j->product, (j->un + j->vn) * sizeof(limb));
}

static limb *expect(const job *j) {
    if (j->operation == POW) return reference_pow(product_limbs(j), j->up, j->un, j->exponent);
    limb *product = whole_product(j), *residue;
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

static int run(const job *j, outputs out) {
    limb *rp = out.first;
    const limb *up = j->up, *vp = j->vp;
    size_t un = j->un, vn = j->vn;
    limb top;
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
    case POW: return bigmul_pow(rp, product_limbs(j), up, un, j->exponent);
    case MPN_MUL:
        top = bigmul_mpn_mul(rp, up, un, vp, vn);
        CHECK_EQUAL(top, un + vn ? rp[un + vn - 1] : 0);
        break;
    case MPN_MUL_N: bigmul_mpn_mul_n(rp, up, vp, un); break;
    case MPN_MULLO_N: bigmul_mpn_mullo_n(rp, up, vp, un); break;
    case MPN_MULHI_N: bigmul_mpn_mulhi_n(rp, up, vp, un); break;
    case MPN_SQR: bigmul_mpn_sqr(rp, up, un); break;
    default: CHECK(j->operation < PRODUCTS);
    }
    return BIGMUL_OK;
}

const struct family PRODUCT_JOBS = {describe, lengths, expect, run, .sufficient_memory = 3};
