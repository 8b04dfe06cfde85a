/* Windows of the product of u and v, and its residues modulo B^n - 1 and B^n + 1. Each is checked
 * against the whole product. */
#include "operation.h"
#include "verdict.h"

#include <stdlib.h>
#include <string.h>

size_t middle_third(struct shape shape) { return (both_lengths(shape) + 1) / 3; }

/* The low n limbs, plus `sign` times the rest. */
void fold(limb *residue, size_t n, int sign, const limb *product, size_t length) {
    __int128 carry = 0;
    for (size_t i = 0; i < n; i++, carry >>= 64) {
        if (i < length) carry += product[i];
        if (n + i < length) carry += sign * (__int128)product[n + i];
        residue[i] = (limb)carry;
    }
    carry *= sign;
    limb common_bits = ~(limb)0;
    for (size_t i = 0; i < n; i++, carry >>= 64)
        common_bits &= residue[i] = (limb)(carry += residue[i]);
    residue[n] = (limb)carry;
    if (sign == 1 && common_bits == ~(limb)0) zero_from(residue, 0, n);
}

static size_t result_limbs(const struct operands *x) {
    if (x->operation == &MIDDLE) return middle_third(x->shape);
    return x->shape.un + (x->operation == &MULMOD_BNP1);
}

static void prepare(struct operands *x) {
    add_factors(x);
    x->result = add_output(x, "result", result_limbs(x));
}

static bool solve_from_product(struct operands *x) {
    size_t n = x->shape.un, count = result_limbs(x);
    struct operands whole = make_operands(&PRODUCT, x->shape, ON_HEAP);
    copy_inputs(&whole, x);
    bool is_solved = solve(&whole);
    if (x->operation == &MULMOD_BNM1 || x->operation == &MULMOD_BNP1) {
        limb *residue = resize(NULL, n + 1, sizeof(limb));
        fold(residue, n, x->operation == &MULMOD_BNM1 ? 1 : -1, whole.result,
             both_lengths(x->shape));
        memcpy(x->result, residue, count * sizeof(limb));
        free(residue);
    } else {
        size_t from = x->operation == &MULLO ? 0 : count;
        memcpy(x->result, whole.result + from, count * sizeof(limb));
    }
    free_operands(&whole);
    return is_solved;
}

static int run_window(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_mul_window) *mul_window = job->function;
    size_t third = middle_third(x->shape);
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK)
        status = mul_window(x->result, third, third, x->u, x->shape.un, x->v, x->shape.vn);
    return status;
}

static int run_mulmod(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_mulmod_bnm1) *mulmod = job->function;
    size_t n = job->modulus_limbs ? job->modulus_limbs : x->shape.un;
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK)
        status = mulmod(x->result, n, x->u, x->shape.un, x->v, x->shape.vn);
    return status;
}

/* The checked form of a half. */
static int run_half_window(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_mul_window) *mul_window = job->function;
    size_t n = x->shape.un, from = x->operation == &MULLO ? 0 : n;
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK)
        status = mul_window(x->result, from, n, x->u, n, x->v, n);
    return status;
}

#define BALANCED .takes = is_balanced, .shapes_taken = "operands of one length"

static const struct signature MULLO_N = {"mullo_n", .run = run_mul_n, BALANCED};
static const struct signature MULHI_N = {"mulhi_n", .run = run_mul_n, BALANCED};
static const struct signature HALF_WINDOW = {.run = run_half_window, BALANCED};
static const struct signature WINDOW = {"mul_window", .run = run_window};
static const struct signature BNM1 = {"mulmod_bnm1", .run = run_mulmod};
static const struct signature BNP1 = {"mulmod_bnp1", .run = run_mulmod};

#define PARTIAL_FIELDS(symbol, signature)                                                      \
    .table_shapes = "4..2^20:4", .long_shapes = "2^17 2^20",                                   \
    .check_shapes = "1..8+1x1..8+1 9..64+1 70..1000:1.3 128..2048 300x7 300x200",              \
    .input_limbs = both_lengths, .unit_limbs = longer_length, .prepare = prepare,              \
    .recipes = FACTOR_RECIPES, .solve = solve_from_product, .bigmul = {symbol, &signature},    \
    .peer_signatures = {&signature}

const struct operation MULLO = {
    .name = "mullo",
    .summary = "the low half of a product of N limbs by N",
    PARTIAL_FIELDS("bigmul_mpn_mullo_n", MULLO_N),
    .checked = {"bigmul_mul_window", &HALF_WINDOW},
    .gmp = {"__gmpn_mullo_n", &MULLO_N},
};

const struct operation MULHI = {
    .name = "mulhi",
    .summary = "its high half, exactly",
    PARTIAL_FIELDS("bigmul_mpn_mulhi_n", MULHI_N),
    .checked = {"bigmul_mul_window", &HALF_WINDOW},
};

const struct operation MIDDLE = {
    .name = "middle",
    .summary = "the middle third of a product, exactly",
    PARTIAL_FIELDS("bigmul_mul_window", WINDOW),
};

const struct operation MULMOD_BNM1 = {
    .name = "mulmod-bnm1",
    .summary = "a product of N limbs by N or M, modulo 2^(64N) - 1",
    PARTIAL_FIELDS("bigmul_mulmod_bnm1", BNM1),
};

const struct operation MULMOD_BNP1 = {
    .name = "mulmod-bnp1",
    .summary = "the same modulo 2^(64N) + 1",
    PARTIAL_FIELDS("bigmul_mulmod_bnp1", BNP1),
};
