/* The square root of u. The result holds the remainder's length, the root and the remainder. */
#include "operation.h"

static size_t operand_limbs(struct shape shape) { return shape.un + shape.vn; }

static size_t root_limbs(struct shape shape) { return (operand_limbs(shape) + 1) / 2; }

static void prepare(struct operands *x) {
    size_t n = operand_limbs(x->shape);
    x->u = random_limbs(n, 1);
    /* As in most roots, the operand needs a shift. */
    x->u[n - 1] = x->u[n - 1] >> 3 | (limb)1 << 60;
    x->result_limbs = 1 + root_limbs(x->shape) + n;
}

static bool is_at_most_twice(const limb *r, size_t rn, const limb *s, size_t sn) {
    for (size_t i = sn + 1; i-- > 0;) {
        limb twice = (i < sn ? s[i] << 1 : 0) | (i > 0 ? s[i - 1] >> 63 : 0);
        if ((i < rn ? r[i] : 0) != twice) return i >= rn || r[i] < twice;
    }
    return true;
}

static bool is_right(const struct operands *x, limb prime) {
    size_t sn = root_limbs(x->shape), rn = x->result[0];
    const limb *s = x->result + 1, *r = s + sn;
    if (rn > sn + 1) return false;
    unsigned __int128 root = residue(s, sn, prime), sum = root * root + residue(r, rn, prime);
    return sum % prime == residue(x->u, operand_limbs(x->shape), prime) &&
           is_at_most_twice(r, rn, s, sn);
}

static int run_mpn(const struct job *job, const struct operands *x, size_t calls) {
    __typeof__(bigmul_mpn_sqrtrem) *sqrtrem = job->function;
    limb *s = x->result + 1, *r = s + root_limbs(x->shape);
    bigmul_size_t n = (bigmul_size_t)operand_limbs(x->shape);
    while (calls--) x->result[0] = (limb)sqrtrem(s, r, x->u, n);
    return BIGMUL_OK;
}

static int run_checked(const struct job *job, const struct operands *x, size_t calls) {
    __typeof__(bigmul_sqrtrem) *sqrtrem = job->function;
    limb *s = x->result + 1, *r = s + root_limbs(x->shape);
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK) status = sqrtrem(s, r, x->u, operand_limbs(x->shape));
    x->result[0] = root_limbs(x->shape) + 1;
    return status;
}

const struct operation ROOT = {
    .name = "root",
    .summary = "the square root of 2N limbs, or of N + M, with the remainder",
    .table_shapes = "30 100 1000 1e4 1e5 1e6",
    .long_shapes = "1e5 1e6",
    .input_limbs = operand_limbs,
    .unit_limbs = root_limbs,
    .prepare = prepare,
    .is_right = is_right,
    .bigmul = {"bigmul_mpn_sqrtrem", run_mpn},
    .checked = {"bigmul_sqrtrem", run_checked},
    .gmp = {"__gmpn_sqrtrem", run_mpn},
};
