/* Divisions as jobs. The outputs are the quotient and the remainder. */
#include <string.h>

#include "family.h"
#include "reference_natural.h"

static output_lengths lengths(const job *j) {
    if (j->operation == MPN_TDIV_QR)
        return (output_lengths){j->un - j->vn + 1, j->form == IN_PLACE ? j->un : j->vn};
    return (output_lengths){j->form == SECOND_ALONE ? 0 : j->un,
                            j->form == FIRST_ALONE ? 0 : j->vn};
}

static limb *expect(const job *j) {
    natural remainder, quotient = reference_divrem(u_of(j), v_of(j), &remainder);
    return arrange_result(j, quotient, remainder);
}

static int run(const job *j, outputs out) {
    limb *qp = j->form == SECOND_ALONE ? NULL : out.first;
    limb *rp = j->form == FIRST_ALONE ? NULL : out.second;
    if (j->operation == DIVREM) return bigmul_divrem(qp, rp, j->up, j->un, j->vp, j->vn);
    if (j->operation == MODULUS_DIVREM)
        return bigmul_modulus_divrem(qp, rp, j->up, j->un, j->handle);

    const limb *np = j->form == IN_PLACE ? memcpy(rp, j->up, j->un * sizeof *rp) : j->up;
    bigmul_mpn_tdiv_qr(qp, rp, 0, np, j->un, j->vp, j->vn);
    fill_with(rp + j->vn, out.n.second - j->vn, 0);
    return BIGMUL_OK;
}

const struct family DIVISION_JOBS = {NULL, lengths, expect, run, .sufficient_memory = 6};
