/*
 * Gcds, inverses and Jacobi symbols as jobs. The second output starts with a limb for the sign, or
 * for a refusal of the operands' values, and then has the cofactors.
 */
#include <string.h>

#include "family.h"
#include "reference_gcd.h"

/* A symbol is stored with this added, so that 0 can stand for a refusal. */
enum { SYMBOL_OFFSET = 2 };

static void mend(job *j) {
    if (j->operation == JACOBI) j->vp[0] |= 1;
}

static output_lengths lengths(const job *j) {
    size_t longer = MAX(j->un, j->vn);
    switch (j->operation) {
    case GCD: return (output_lengths){longer, 0};
    case GCDEXT: return (output_lengths){longer, 1 + 2 * longer};
    case INVERT: return (output_lengths){j->vn, 1};
    case MPN_GCD: return (output_lengths){j->vn, 0};
    case MPN_GCDEXT: return (output_lengths){j->vn, 1 + j->vn + 1};
    default: return (output_lengths){1, 0};
    }
}

static limb *expect(const job *j) {
    natural u = u_of(j), v = v_of(j), none = {0};
    switch (j->operation) {
    case GCD:
    case MPN_GCD: return arrange_result(j, reference_gcd(u, v), none);
    case MPN_GCD_1: return arrange_result(j, reference_gcd(u, (natural){v.p + v.n - 1, 1}), none);
    case JACOBI:
        if (v.n == 0 || v.p[0] % 2 == 0) return arrange_result(j, none, none);
        return arrange_result(j, small_natural(reference_jacobi(u, v) + SYMBOL_OFFSET), none);
    default: break;
    }

    bezout b = reference_gcdext(u, v);
    bool is_s_negative = b.is_negative && b.s.n > 0;
    if (j->operation == INVERT) {
        if (compare_naturals(b.g, small_natural(1)))
            return arrange_result(j, none, small_natural(1));
        return arrange_result(j, is_s_negative ? difference_of(v, b.s) : b.s, none);
    }
    natural second = new_natural(lengths(j).second, ZERO);
    second.p[0] = j->operation == GCDEXT ? b.is_negative : is_s_negative;
    memcpy(second.p + 1, b.s.p, b.s.n * sizeof(limb));
    if (j->operation == GCDEXT) memcpy(second.p + 1 + second.n / 2, b.t.p, b.t.n * sizeof(limb));
    return arrange_result(j, b.g, second);
}

/* A result that comes with its length has no zero on top. */
static void pad(limb *p, bigmul_size_t n, size_t room) {
    CHECK_THAT((size_t)n <= room && (n == 0 || p[n - 1] != 0), "a result of %d limbs", (int)n);
    fill_with(p + n, room - n, 0);
}

static int run_checked(const job *j, outputs out) {
    int number, status;
    if (j->operation == GCD) return bigmul_gcd(out.first, j->up, j->un, j->vp, j->vn);
    if (j->operation == GCDEXT) {
        limb *sp = out.second + 1, *tp = sp + out.n.first;
        status = bigmul_gcdext(out.first, sp, tp, &number, j->up, j->un, j->vp, j->vn);
        if (status == BIGMUL_OK) out.second[0] = number;
        return status;
    }
    if (j->operation == JACOBI) {
        status = bigmul_jacobi(&number, j->up, j->un, j->vp, j->vn);
        if (status != BIGMUL_OK && status != BIGMUL_ERROR_INVALID_ARGUMENT) return status;
        out.first[0] = status == BIGMUL_OK ? number + SYMBOL_OFFSET : 0;
        return BIGMUL_OK;
    }
    status = bigmul_invert(out.first, j->up, j->un, j->vp, j->vn);
    if (status != BIGMUL_OK && status != BIGMUL_ERROR_NOT_INVERTIBLE) return status;
    out.second[0] = status != BIGMUL_OK;
    if (status != BIGMUL_OK) fill_with(out.first, out.n.first, 0);
    return BIGMUL_OK;
}

static int run(const job *j, outputs out) {
    if (reports_failure(j->operation)) return run_checked(j, out);
    limb *gp = out.first;
    bigmul_size_t sn;
    if (j->operation == MPN_GCD_1) {
        *gp = bigmul_mpn_gcd_1(j->up, j->un, j->vp[j->vn - 1]);
    } else if (j->operation == MPN_GCD) {
        limb *vp = j->form == IN_PLACE ? memcpy(gp, j->vp, j->vn * sizeof(limb)) : j->vp;
        pad(gp, bigmul_mpn_gcd(gp, j->up, j->un, vp, j->vn), j->vn);
    } else {
        pad(gp, bigmul_mpn_gcdext(gp, out.second + 1, &sn, j->up, j->un, j->vp, j->vn), j->vn);
        pad(out.second + 1, sn < 0 ? -sn : sn, j->vn + 1);
        out.second[0] = sn < 0;
    }
    return BIGMUL_OK;
}

const struct family GCD_JOBS = {NULL, lengths, expect, run, .sufficient_memory = 24, .mend = mend};
