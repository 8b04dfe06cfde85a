/* The whole product of u and v. */
#include "operation.h"

void add_factors(struct operands *x) {
    x->u = add_input(x, x->shape.square ? "operand" : "first operand", x->shape.un, 1);
    x->v = x->shape.square ? x->u : add_input(x, "second operand", x->shape.vn, 2);
}

static void prepare(struct operands *x) {
    add_factors(x);
    x->result = add_output(x, "product", both_lengths(x->shape));
}

static void fill_factors(struct operands *x, int u, int v) {
    fill_kind(x->u, x->shape.un, u);
    if (!x->shape.square) fill_kind(x->v, x->shape.vn, v);
}

const struct recipe FACTOR_RECIPES[] = {{"u", "v", NULL, fill_factors}, {0}};

static bool is_right(const struct operands *x, limb prime) {
    size_t un = x->shape.un, vn = x->shape.vn;
    return residue(x->u, un, prime) * residue(x->v, vn, prime) % prime ==
           residue(x->result, un + vn, prime);
}

static void repeat_square(void *function, const struct operands *x, size_t calls) {
    __typeof__(bigmul_mpn_sqr) *sqr = function;
    limb *result = x->result;
    const limb *u = x->u;
    bigmul_size_t n = (bigmul_size_t)x->shape.un;
    while (calls--) sqr(result, u, n);
}

static int run_mul(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_mpn_mul) *mul = job->function;
    limb *result = x->result;
    const limb *u = x->u, *v = x->v;
    bigmul_size_t un = (bigmul_size_t)x->shape.un, vn = (bigmul_size_t)x->shape.vn;
    if (x->shape.square && job->sqr) repeat_square(job->sqr, x, calls);
    else
        while (calls--) mul(result, u, un, v, vn);
    return BIGMUL_OK;
}

int run_mul_n(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_mpn_mul_n) *mul_n = job->function;
    limb *result = x->result;
    const limb *u = x->u, *v = x->v;
    bigmul_size_t n = (bigmul_size_t)x->shape.un;
    while (calls--) mul_n(result, u, v, n);
    return BIGMUL_OK;
}

static int run_sqr(const struct job *job, struct operands *x, size_t calls) {
    repeat_square(job->function, x, calls);
    return BIGMUL_OK;
}

static bool is_square(struct shape shape) { return shape.square; }

static const struct signature MUL = {"mul", .run = run_mul};
static const struct signature MUL_N = {"mul_n", .run = run_mul_n, .takes = is_balanced,
                                       .shapes_taken = "operands of one length"};
static const struct signature SQR = {"sqr", .run = run_sqr, .takes = is_square,
                                     .shapes_taken = "squares, such as sqr:16..4096"};

const struct operation PRODUCT = {
    .name = "product",
    .input_limbs = both_lengths,
    .prepare = prepare,
    .recipes = FACTOR_RECIPES,
    .is_right = is_right,
    .bigmul = {"bigmul_mpn_mul", &MUL},
    .gmp = {"__gmpn_mul", &MUL},
    .peer_signatures = {&MUL, &MUL_N, &SQR},
};
