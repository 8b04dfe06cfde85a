/* u by v. The result is the quotient. */
#include "library.h"
#include "operation.h"

static size_t dividend_limbs(struct shape shape) {
    return shape.un == shape.vn ? 2 * shape.un : shape.un;
}

static size_t divisor_limbs(struct shape shape) { return shape.vn; }

static void prepare(struct operands *x) {
    size_t nn = dividend_limbs(x->shape), dn = x->shape.vn;
    x->u = add_input(x, "dividend", nn, 1);
    x->v = add_input(x, "divisor", dn, 2);
    /* As in most divisions, the divisor needs a shift. */
    x->v[dn - 1] = x->v[dn - 1] >> 3 | (limb)1 << 60;
    x->result =
        add_buffer(x, (struct buffer){"quotient", OUTPUT, .count = nn - dn + 1, .spare = dn});
    x->remainder = add_output(x, "remainder", dn);
}

static void prepare_divisor(struct operands *x) {
    prepare(x);
    prepare_modulus(x, x->v, x->shape.vn);
}

static void fill_dividend(struct operands *x, int dividend, int divisor) {
    fill_kind(x->u, dividend_limbs(x->shape), dividend);
    fill_kind_to_top(x->v, x->shape.vn, divisor);
}

static void fill_multiple(struct operands *x, int quotient, int divisor) {
    size_t dn = x->shape.vn, qn = dividend_limbs(x->shape) - dn;
    fill_kind(x->result, qn, quotient);
    fill_kind_to_top(x->v, dn, divisor);
    BIGMUL(bigmul_mpn_mul)(x->u, x->result, (bigmul_size_t)qn, x->v, (bigmul_size_t)dn);
}

static void prepare_multiple(struct operands *x) {
    size_t nn = dividend_limbs(x->shape), dn = x->shape.vn;
    x->u = add_input(x, "dividend", nn, 1);
    x->v = add_input(x, "divisor", dn, 2);
    x->result = add_output(x, "quotient", nn);
    fill_random(x->result, nn - dn, 3);
    BIGMUL(bigmul_mpn_mul)(x->u, x->result, (bigmul_size_t)(nn - dn), x->v, (bigmul_size_t)dn);
    BIGMUL(bigmul_release_memory)();
}

static void fill_below_multiple(struct operands *x, int quotient, int divisor) {
    bigmul_size_t nn = (bigmul_size_t)dividend_limbs(x->shape);
    fill_multiple(x, quotient, divisor);
    BIGMUL(bigmul_mpn_add)(x->u, x->u, nn, x->v, (bigmul_size_t)x->shape.vn);
    BIGMUL(bigmul_mpn_sub_1)(x->u, x->u, nn, 1);
}

static const struct recipe RECIPES[] = {
    {"dividend", "divisor", NULL, fill_dividend},
    {"quotient", "divisor", "no remainder", fill_multiple},
    {"quotient", "divisor", "the largest remainder", fill_below_multiple},
    {0},
};

static bool is_right(const struct operands *x, limb prime) {
    size_t nn = dividend_limbs(x->shape), dn = x->shape.vn;
    unsigned __int128 sum = residue(x->result, nn - dn + 1, prime) * residue(x->v, dn, prime) +
                            residue(x->remainder, dn, prime);
    return sum % prime == residue(x->u, nn, prime) && compare_limbs(x->remainder, x->v, dn) < 0;
}

static const struct recipe EXACT_RECIPES[] = {{"quotient", "divisor", NULL, fill_multiple}, {0}};

static bool is_exact(const struct operands *x, limb prime) {
    size_t nn = dividend_limbs(x->shape), dn = x->shape.vn;
    unsigned __int128 product = residue(x->result, nn - dn + 1, prime) * residue(x->v, dn, prime);
    return product % prime == residue(x->u, nn, prime);
}

static int run_mpn_exactly(const struct job *job, struct operands *x, size_t calls) {
    void (*divexact)(limb *, const limb *, long, const limb *, long) = job->function;
    long nn = (long)dividend_limbs(x->shape), dn = (long)x->shape.vn;
    while (calls--) divexact(x->result, x->u, nn, x->v, dn);
    return BIGMUL_OK;
}

static void pad_quotient(struct operands *x) {
    size_t nn = dividend_limbs(x->shape);
    zero_from(x->result, nn - x->shape.vn + 1, nn);
}

static int run_exactly(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_divexact) *divexact = job->function;
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK)
        status = divexact(x->result, x->u, dividend_limbs(x->shape), x->v, x->shape.vn);
    return status;
}

static int run_mpn(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_mpn_tdiv_qr) *tdiv_qr = job->function;
    bigmul_size_t nn = (bigmul_size_t)dividend_limbs(x->shape), dn = (bigmul_size_t)x->shape.vn;
    while (calls--) tdiv_qr(x->result, x->remainder, 0, x->u, nn, x->v, dn);
    return BIGMUL_OK;
}

static int run_checked(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_divrem) *divrem = job->function;
    size_t nn = dividend_limbs(x->shape), dn = x->shape.vn;
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK)
        status = divrem(x->result, x->remainder, x->u, nn, x->v, dn);
    return status;
}

static int run_prepared(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_modulus_divrem) *divrem = job->function;
    size_t nn = dividend_limbs(x->shape);
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK)
        status = divrem(x->result, x->remainder, x->u, nn, x->prepared);
    return status;
}

static const struct signature TDIV_QR = {"tdiv_qr", .run = run_mpn};
static const struct signature DIVREM = {.run = run_checked};
static const struct signature MODULUS_DIVREM = {.run = run_prepared};
static const struct signature DIVEXACT = {"divexact", .run = run_exactly};
static const struct signature MPN_DIVEXACT = {"mpn_divexact", .run = run_mpn_exactly,
                                              .tidy = pad_quotient};

const struct operation DIVIDE = {
    .name = "divide",
    .summary = "2N limbs by N, or N by M, with the remainder",
    .table_shapes = "30 100 1000 1e4 1e5 1e6",
    .long_shapes = "1e5 1e6",
    .check_shapes = "1..12+1x1..12+1 13..32+1 40..600:1.5 300x1..299:3 300x299",
    .input_limbs = dividend_limbs,
    .unit_limbs = divisor_limbs,
    .prepare = prepare,
    .recipes = RECIPES,
    .is_right = is_right,
    .bigmul = {"bigmul_mpn_tdiv_qr", &TDIV_QR},
    .checked = {"bigmul_divrem", &DIVREM},
    .gmp = {"__gmpn_tdiv_qr", &TDIV_QR},
    .peer_signatures = {&TDIV_QR},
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
    .bigmul = {"bigmul_modulus_divrem", &MODULUS_DIVREM},
    .gmp = {"__gmpn_tdiv_qr", &TDIV_QR},
    .peer_signatures = {&TDIV_QR},
};

const struct operation DIVIDE_EXACTLY = {
    .name = "divexact",
    .summary = "the same if there is no remainder",
    .table_shapes = "4 16 64 1000 1e4 1e5 1e6",
    .long_shapes = "1e5 1e6",
    .check_shapes = "1..12+1x1..12+1 13..40+1 50..600:1.5 300x1..299:3 300x299",
    .input_limbs = dividend_limbs,
    .unit_limbs = divisor_limbs,
    .prepare = prepare_multiple,
    .recipes = EXACT_RECIPES,
    .is_right = is_exact,
    .bigmul = {"bigmul_divexact", &DIVEXACT},
    .gmp = {"__gmpn_divexact", &MPN_DIVEXACT},
    .peer_signatures = {&DIVEXACT, &MPN_DIVEXACT},
};
