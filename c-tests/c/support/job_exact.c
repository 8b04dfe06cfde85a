/* Exact divisions as jobs. */
#include <string.h>

#include "family.h"
#include "reference_natural.h"

static natural divisor_of(const job *j) {
    return j->operation == DIVEXACT ? v_of(j) : (natural){j->vp + j->vn - 1, 1};
}

static void mend(job *j) {
    size_t mark = naturals_mark();
    natural multiple = difference_of(u_of(j), reference_mod(u_of(j), divisor_of(j)));
    /* Where u is also v, a change would change the divisor. */
    j->is_multiple = j->up != j->vp || j->operation == DIVEXACT;
    if (j->is_multiple && j->un) memcpy(j->up, resized(multiple, j->un).p, j->un * sizeof(limb));
    free_naturals_since(mark);
}

static output_lengths lengths(const job *j) {
    return (output_lengths){j->un, 0};
}

static limb *expect(const job *j) {
    natural none = {0};
    if (!j->is_multiple) return arrange_result(j, none, none);
    return arrange_result(j, reference_divrem(u_of(j), divisor_of(j), &(natural){0}), none);
}

static int run(const job *j, outputs out) {
    int status = BIGMUL_OK;
    if (j->operation == DIVEXACT) {
        status = bigmul_divexact(out.first, j->up, j->un, j->vp, j->vn);
    } else {
        const limb *up = j->up;
        if (j->form == IN_PLACE) up = memcpy(out.first, up, j->un * sizeof(limb));
        bigmul_mpn_divexact_1(out.first, up, j->un, *divisor_of(j).p);
    }
    if (status == BIGMUL_OK && !j->is_multiple) fill_with(out.first, j->un, 0);
    return status;
}

const struct family EXACT_JOBS = {NULL, lengths, expect, run, .sufficient_memory = 6, .mend = mend};
