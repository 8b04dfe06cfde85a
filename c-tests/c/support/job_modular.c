/* Modular products and powers as jobs. */
#include <stdio.h>
#include <string.h>

#include "family.h"
#include "reference_natural.h"

static void describe(const job *j, char *detail, size_t room) {
    size_t used = snprintf(detail, room, ", modulus ends %#" PRIx64, j->vp[0]);
    if (j->operation != MODULUS_MUL)
        snprintf(detail + used, room - used, ", exponent of %zu limbs ends %#" PRIx64, j->e.n,
                 j->e.n ? j->e.p[0] : 0);
}

static output_lengths lengths(const job *j) {
    return (output_lengths){j->vn, 0};
}

static limb *expect(const job *j) {
    if (j->operation != MODULUS_MUL)
        return arrange_result(j, reference_powm(u_of(j), j->e, v_of(j)), (natural){0});
    natural low = {j->up, j->vn}, high = {j->up + j->un - j->vn, j->vn};
    return arrange_result(j, reference_mod(product_of(low, high), v_of(j)), (natural){0});
}

/* The result replaces both factors of a square, and else one or the other. */
static int multiply_in_place(const job *j, limb *rp, const limb *low, const limb *high) {
    size_t bytes = j->vn * sizeof *rp;
    const limb *replaced = low[0] % 2 ? low : high;
    memcpy(rp, replaced, bytes);
    int status =
        bigmul_modulus_mul(rp, low == replaced ? rp : low, high == replaced ? rp : high, j->handle);
    if (status != BIGMUL_OK && memcmp(rp, replaced, bytes) == 0) fill_with(rp, j->vn, POISON);
    return status;
}

static int run(const job *j, outputs out) {
    limb *rp = out.first;
    if (j->operation == POWM) return bigmul_powm(rp, j->up, j->un, j->e.p, j->e.n, j->vp, j->vn);
    if (j->operation == MODULUS_POW)
        return bigmul_modulus_pow(rp, j->up, j->un, j->e.p, j->e.n, j->handle);
    const limb *low = j->up, *high = j->up + j->un - j->vn;
    if (j->form == IN_PLACE) return multiply_in_place(j, rp, low, high);
    return bigmul_modulus_mul(rp, low, high, j->handle);
}

const struct family MODULAR_JOBS = {describe, lengths, expect, run, .sufficient_memory = 32};
