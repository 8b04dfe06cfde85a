/* Square roots as jobs. The outputs are the root and the remainder. */
#include <string.h>

#include "family.h"
#include "reference_natural.h"

static output_lengths lengths(const job *j) {
    size_t sn = (j->un + 1) / 2;
    if (j->operation == SQRTREM) return (output_lengths){sn, j->form == FIRST_ALONE ? 0 : sn + 1};
    return (output_lengths){sn, j->form == FIRST_ALONE ? 1 : j->un};
}

static limb *expect(const job *j) {
    natural remainder, root = reference_sqrtrem(u_of(j), &remainder);
    return arrange_result(j, root, remainder);
}

static int run(const job *j, outputs out) {
    limb *rp = j->form == FIRST_ALONE ? NULL : out.second;
    if (j->operation == SQRTREM) return bigmul_sqrtrem(out.first, rp, j->up, j->un);

    const limb *np = j->form == IN_PLACE ? memcpy(rp, j->up, j->un * sizeof *rp) : j->up;
    size_t rn = bigmul_mpn_sqrtrem(out.first, rp, np, j->un);
    if (rp) {
        CHECK_THAT(rn <= j->un && (rn == 0 || rp[rn - 1] != 0), "a remainder of %zu limbs", rn);
        fill_with(rp + rn, j->un - rn, 0);
    } else {
        out.second[0] = rn != 0;
    }
    return BIGMUL_OK;
}

const struct family ROOT_JOBS = {NULL, lengths, expect, run, .sufficient_memory = 6};
