/* A short calculation on residues as a job. Its second output is the room for them. */
#include <stdio.h>
#include <string.h>

#include "family.h"
#include "reference_natural.h"
#include "variety.h"

static void describe(const job *j, char *detail, size_t room) {
    snprintf(detail, room, ", modulus ends %#" PRIx64, j->vp[0]);
}

static output_lengths lengths(const job *j) {
    return (output_lengths){j->vn, 2 * (9 * j->vn + 40)};
}

static natural high_half(const job *j) {
    return (natural){j->up + j->un / 2, j->un - j->un / 2};
}

static limb *expect(const job *j) {
    natural m = v_of(j), u = reference_mod(u_of(j), m), h = reference_mod(high_half(j), m);
    natural x = reference_mod(sum_of(product_of(u, h), u), m);
    x = reference_mod(difference_of(sum_of(product_of(x, x), m), h), m);
    return arrange_result(j, x, (natural){0});
}

/* The residues stand at both ends of their room, where they may meet a fence. */
static int run(const job *j, outputs out) {
    const bigmul_modulus *m = j->handle;
    size_t len = bigmul_residue_limbs(m);
    CHECK(2 * len <= out.n.second);
    limb *x = out.second, *y = out.second + out.n.second - len;
    natural h = high_half(j);
    int status = bigmul_residue_from(x, j->up, j->un, m);
    if (status == BIGMUL_OK) status = bigmul_residue_from(y, h.p, h.n, m);
    if (status == BIGMUL_OK) status = bigmul_residue_mul(y, x, y, m);
    if (status == BIGMUL_OK) status = bigmul_residue_add(x, y, x, m);
    if (status == BIGMUL_OK) status = bigmul_residue_mul(x, x, x, m);
    if (status == BIGMUL_OK) status = bigmul_residue_from(y, h.p, h.n, m);
    if (status == BIGMUL_OK) status = bigmul_residue_sub(y, x, y, m);
    if (status == BIGMUL_OK) status = bigmul_residue_to(out.first, y, m);
    fill_with(out.second, out.n.second, status == BIGMUL_OK ? 0 : POISON);
    return status;
}

/* Half of the long moduli are for the weighted transform. */
static void mend(job *j) {
    if (j->vn >= 64 && j->up != j->vp && j->up[0] % 2) make_weighted(j);
}

const struct family RESIDUE_JOBS = {describe, lengths, expect, run, .sufficient_memory = 32, mend};
