/* Squares of a residue, in place. Each call goes on from the last, as a test of primality would.
 * The modulus has a known factor, modulo which the result is easily checked. */
#include "library.h"
#include "operation.h"

static void start_chain(struct operands *x, limb factor) {
    size_t n = x->shape.un;
    x->u = add_input(x, "first number", n, 1);
    x->result = add_output(x, "error of the last square", 1);
    x->scratch = add_buffer(x, (struct buffer){"last square", SCRATCH, .count = n});
    prepare_modulus(x, x->modulus, n);
    struct chain *chain = &x->chain;
    *chain = (struct chain){.factor = factor, .expected = (limb)residue(x->u, n, factor)};
    chain->residue = resize(NULL, BIGMUL(bigmul_residue_limbs)(x->prepared), sizeof(limb));
    int status = BIGMUL(bigmul_residue_from)(chain->residue, x->u, n, x->prepared);
    if (status != BIGMUL_OK)
        die(EXIT_FAILED, "bigmul_residue_from: %s", BIGMUL(bigmul_status_message)(status));
}

static void prepare_odd(struct operands *x) {
    add_factored_modulus(x, 1);
    start_chain(x, MODULUS_FACTOR);
}

/* A factor of k 2^n + sign that is large enough to show an error, or else 1. */
static limb small_factor(limb k, size_t n, int sign) {
    for (limb factor = 1001; factor < 30000; factor += 2) {
        limb rest = k % factor;
        for (limb bits = n, square = 2; bits; bits /= 2, square = square * square % factor)
            if (bits % 2) rest = rest * square % factor;
        if ((rest + (limb)sign + factor) % factor == 0) return factor;
    }
    return 1;
}

/* The exponent is the largest odd one in these limbs that gives a factor. */
static void prepare_special(struct operands *x, limb k, int sign) {
    size_t count = x->shape.un, n = 64 * count - 11;
    limb factor;
    while ((factor = small_factor(k, n, sign)) == 1 && n % 64 > 1) n -= 2;
    limb *m = x->modulus = add_input(x, "modulus", count, 3);
    zero_from(m, 0, count);
    m[count - 1] = k << n % 64;
    (sign < 0 ? BIGMUL(bigmul_mpn_sub_1) : BIGMUL(bigmul_mpn_add_1))(m, m, (bigmul_size_t)count, 1);
    start_chain(x, factor);
}

static void prepare_mersenne(struct operands *x) { prepare_special(x, 1, -1); }

static void prepare_proth(struct operands *x) { prepare_special(x, 3, 1); }

static void prepare_riesel(struct operands *x) { prepare_special(x, 1023, -1); }

static int run_squares(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_residue_mul) *mul = job->function;
    limb *r = x->chain.residue;
    size_t done = 0;
    int status = BIGMUL_OK;
    while (done < calls && (status = mul(r, r, r, x->prepared)) == BIGMUL_OK) done++;
    x->chain.unchecked += done;
    return status;
}

/* The result is how far the chain is off, modulo the factor. If a limit on memory leaves no room to
 * find that out, an error still shows after a later turn. */
static void tidy_chain(struct operands *x) {
    struct chain *chain = &x->chain;
    for (; chain->unchecked > 0; chain->unchecked--)
        chain->expected = chain->expected * chain->expected % chain->factor;
    int status = BIGMUL(bigmul_residue_to)(x->scratch, chain->residue, x->prepared);
    limb rest = (limb)residue(x->scratch, x->shape.un, chain->factor);
    x->result[0] = status == BIGMUL_OK ? rest - chain->expected : 0;
}

static bool is_square_right(const struct operands *x, limb prime) {
    return (void)prime, x->result[0] == 0;
}

static const struct signature SQUARES = {.run = run_squares, .tidy = tidy_chain};

#define SQUARE_FIELDS                                                                              \
    .long_shapes = "1e4 1e5", .input_limbs = longer_length, .unit_limbs = longer_length,           \
    .unit_is_square = true, .is_right = is_square_right, .bigmul = {"bigmul_residue_mul", &SQUARES}

#define SPECIAL_SHAPES "313 500 1000 3377 1e4 2e4 1e5"

const struct operation RESIDUE_SQR = {
    .name = "residue-sqr",
    .summary = "a square by bigmul_residue_mul, modulo an odd number of N limbs",
    SQUARE_FIELDS,
    .table_shapes = "2 4 8 16 32 64 128 512",
    .prepare = prepare_odd,
};

const struct operation MERSENNE_SQR = {
    .name = "mersenne-sqr",
    .summary = "the same modulo 2^n - 1",
    SQUARE_FIELDS,
    .table_shapes = SPECIAL_SHAPES,
    .prepare = prepare_mersenne,
};

const struct operation PROTH_SQR = {
    .name = "proth-sqr",
    .summary = "the same modulo 3 2^n + 1",
    SQUARE_FIELDS,
    .table_shapes = SPECIAL_SHAPES,
    .prepare = prepare_proth,
};

const struct operation RIESEL_SQR = {
    .name = "riesel-sqr",
    .summary = "the same modulo 1023 2^n - 1",
    SQUARE_FIELDS,
    .table_shapes = SPECIAL_SHAPES,
    .prepare = prepare_riesel,
};
