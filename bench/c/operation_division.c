/* u by v. The result holds the remainder, and above it the quotient. */
#include "operation.h"

static size_t dividend_limbs(struct shape shape) {
    return shape.un == shape.vn ? 2 * shape.un : shape.un;
}

static size_t divisor_limbs(struct shape shape) { return shape.vn; }

static void prepare(struct operands *x) {
    size_t nn = dividend_limbs(x->shape), dn = x->shape.vn;
    x->u = random_limbs(nn, 1);
    x->v = random_limbs(dn, 2);
    /* As in most divisions, the divisor needs a shift. */
    x->v[dn - 1] = x->v[dn - 1] >> 3 | (limb)1 << 60;
    x->result_limbs = dn + nn;
}

static void prepare_divisor(struct operands *x) {
    prepare(x);
    prepare_modulus(x, x->v, x->shape.vn);
}

static bool is_right(const struct operands *x, limb prime) {
    size_t nn = dividend_limbs(x->shape), dn = x->shape.vn;
    unsigned __int128 sum = residue(x->result + dn, nn - dn + 1, prime) * residue(x->v, dn, prime) +
                            residue(x->result, dn, prime);
    return sum % prime == residue(x->u, nn, prime) && compare_limbs(x->result, x->v, dn) < 0;
}

static int run_mpn(const struct job *job, const struct operands *x, size_t calls) {
    __typeof__(bigmul_mpn_tdiv_qr) *tdiv_qr = job->function;
    bigmul_size_t nn = (bigmul_size_t)dividend_limbs(x->shape), dn = (bigmul_size_t)x->shape.vn;
    while (calls--) tdiv_qr(x->result + dn, x->result, 0, x->u, nn, x->v, dn);
    return BIGMUL_OK;
}

static int run_checked(const struct job *job, const struct operands *x, size_t calls) {
    __typeof__(bigmul_divrem) *divrem = job->function;
    size_t nn = dividend_limbs(x->shape), dn = x->shape.vn;
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK)
        status = divrem(x->result + dn, x->result, x->u, nn, x->v, dn);
    return status;
}

static int run_prepared(const struct job *job, const struct operands *x, size_t calls) {
    __typeof__(bigmul_modulus_divrem) *divrem = job->function;
    size_t nn = dividend_limbs(x->shape), dn = x->shape.vn;
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK)
        status = divrem(x->result + dn, x->result, x->u, nn, x->prepared);
    return status;
}

const struct operation DIVIDE = {
    .name = "divide",
    .summary = "2N limbs by N, or N by M, with the remainder",
    .table_shapes = "30 100 1000 1e4 1e5 1e6",
    .long_shapes = "1e5 1e6",
    .input_limbs = dividend_limbs,
    .unit_limbs = divisor_limbs,
    .prepare = prepare,
    .is_right = is_right,
    .bigmul = {"bigmul_mpn_tdiv_qr", run_mpn},
    .checked = {"bigmul_divrem", run_checked},
    .gmp = {"__gmpn_tdiv_qr", run_mpn},
};

const struct operation DIVIDE_PREPARED = {
    .name = "divide-prepared",
    .summary = "the same by a bigmul_modulus",
    .table_shapes = "30 100 1000 1e4 1e5 1e6",
    .long_shapes = "1e5 1e6",
    .input_limbs = dividend_limbs,
    .unit_limbs = divisor_limbs,
    .prepare = prepare_divisor,
    .is_right = is_right,
    .bigmul = {"bigmul_modulus_divrem", run_prepared},
    .gmp = {"__gmpn_tdiv_qr", run_mpn},
};
