/* The gcd of u and an odd v, the cofactor or the inverse of u, and its Jacobi symbol over v. The
 * length that is returned is the gcd's, whether there is an inverse, or the symbol plus 1. */
#include "library.h"
#include "operation.h"

#include <stdlib.h>
#include <string.h>

static void prepare_operands(struct operands *x) {
    x->u = add_input(x, "first operand", x->shape.un, 1);
    x->v = add_input(x, "second operand", x->shape.vn, 2);
    x->v[0] |= 1;
}

static void prepare_gcd(struct operands *x) {
    size_t un = x->shape.un, vn = x->shape.vn;
    prepare_operands(x);
    x->result = add_buffer(x, (struct buffer){"gcd", OUTPUT, .count = vn, .spare = un});
    x->scratch = add_buffer(x, (struct buffer){"copy", SCRATCH, .count = un + vn});
}

/* The limb after the room that GMP's manual asks for holds the sign. */
static void prepare_cofactor(struct operands *x) {
    prepare_gcd(x);
    x->remainder = add_buffer(
        x, (struct buffer){"cofactor", OUTPUT, .count = x->shape.vn + 2, .spare = x->shape.un});
}

static void prepare_inverse(struct operands *x) {
    prepare_operands(x);
    x->result = add_output(x, "inverse", x->shape.vn);
    add_mpz(x, x->shape.vn);
}

static void fill_operands(struct operands *x, int u, int v) {
    fill_kind_to_top(x->u, x->shape.un, u);
    fill_kind_to_top(x->v, x->shape.vn, v);
    x->v[0] |= 1;
}

static void fill_close(struct operands *x, int v, int difference) {
    size_t un = x->shape.un, vn = x->shape.vn;
    fill_operands(x, difference, v);
    memcpy(x->u + un - vn + vn / 2, x->v + vn / 2, (vn - vn / 2) * sizeof(limb));
}

static void fill_common_factor(struct operands *x, int factor, int others) {
    size_t un = x->shape.un, vn = x->shape.vn, n = vn / 2;
    fill_operands(x, others, RANDOM_KIND);
    if (n == 0) return;
    limb *g = resize(NULL, n + un, sizeof(limb)), *rest = g + n;
    fill_kind_to_top(g, n, factor);
    g[0] |= 1, g[n - 1] |= (limb)1 << 63;
    for (int second = 0; second < 2; second++) {
        limb *operand = second ? x->v : x->u;
        size_t count = (second ? vn : un) - n;
        memcpy(rest, operand, count * sizeof(limb));
        rest[count - 1] |= 2;
        BIGMUL(bigmul_mpn_mul)(operand, rest, (bigmul_size_t)count, g, (bigmul_size_t)n);
    }
    free(g);
}

static const struct recipe RECIPES[] = {
    {"u", "v", NULL, fill_operands},
    {"v", "u", "the same top half", fill_close},
    {"factor", "u", "a long gcd", fill_common_factor},
    {0},
};

static bool divides(const limb *d, size_t dn, const limb *n, size_t nn, limb *room) {
    return BIGMUL(bigmul_divrem)(NULL, room, n, nn, d, dn) == BIGMUL_OK &&
           significant_limbs(room, dn) == 0;
}

/* bigmul's extended gcd is its own proof: g divides both operands, and is made of them. */
static bool solve_by_cofactors(struct operands *x) {
    static const limb PRIME = 0xffffffffffffffc5;
    size_t un = x->shape.un, vn = x->shape.vn;
    limb *g = resize(NULL, 3 * un, sizeof(limb)), *s = g + un, *t = s + un;
    int negative = 0;
    bool is_right = BIGMUL(bigmul_gcdext)(g, s, t, &negative, x->u, un, x->v, vn) == BIGMUL_OK;
    limb su = (limb)(residue(s, un, PRIME) * residue(x->u, un, PRIME) % PRIME);
    limb tv = (limb)(residue(t, un, PRIME) * residue(x->v, vn, PRIME) % PRIME);
    is_right &= (residue(g, un, PRIME) + (negative ? su : tv)) % PRIME == (negative ? tv : su);
    is_right &= divides(g, vn, x->u, un, t) && divides(g, vn, x->v, vn, t);

    negative &= significant_limbs(s, vn) > 0;
    x->length = significant_limbs(g, vn);
    if (x->operation == &INVERT) {
        x->length = x->length == 1 && g[0] == 1;
        if (negative) BIGMUL(bigmul_mpn_sub_n)(s, x->v, s, (bigmul_size_t)vn);
        zero_from(s, x->length ? vn : 0, vn);
    }
    memcpy(x->result, x->operation == &INVERT ? s : g, vn * sizeof(limb));
    if (x->operation == &GCDEXT) {
        memcpy(x->remainder, s, vn * sizeof(limb));
        x->remainder[vn] = 0, x->remainder[vn + 1] = (limb)negative;
    }
    free(g);
    return is_right;
}

/* GMP's functions destroy their operands, so every side first copies them. */
static void copy_operands(struct operands *x) {
    memcpy(x->scratch, x->u, x->shape.un * sizeof(limb));
    memcpy(x->scratch + x->shape.un, x->v, x->shape.vn * sizeof(limb));
}

static int run_mpn_gcd(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_mpn_gcd) *gcd = job->function;
    bigmul_size_t un = (bigmul_size_t)x->shape.un, vn = (bigmul_size_t)x->shape.vn;
    while (calls--) {
        copy_operands(x);
        x->length = (size_t)gcd(x->result, x->scratch, un, x->scratch + un, vn);
    }
    return BIGMUL_OK;
}

static void pad_gcd(struct operands *x) { zero_from(x->result, x->length, x->shape.vn); }

static int run_mpn_gcdext(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_mpn_gcdext) *gcdext = job->function;
    bigmul_size_t un = (bigmul_size_t)x->shape.un, vn = (bigmul_size_t)x->shape.vn, sn = 0;
    while (calls--) {
        copy_operands(x);
        limb *u = x->scratch;
        x->length = (size_t)gcdext(x->result, x->remainder, &sn, u, un, u + un, vn);
    }
    zero_from(x->remainder, (size_t)labs(sn), x->shape.vn + 1);
    x->remainder[vn + 1] = sn < 0;
    return BIGMUL_OK;
}

static int run_checked(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_gcdext) *gcdext = job->function;
    size_t un = x->shape.un, vn = x->shape.vn;
    int status = BIGMUL_OK, negative = 0, *sign = x->remainder ? &negative : NULL;
    while (calls-- && status == BIGMUL_OK)
        status = gcdext(x->result, x->remainder, NULL, sign, x->u, un, x->v, vn);
    x->length = significant_limbs(x->result, vn);
    if (!sign) return status;
    x->remainder[vn] = 0, x->remainder[vn + 1] = negative && significant_limbs(x->remainder, vn);
    return status;
}

static int run_invert(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_invert) *invert = job->function;
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK) {
        status = invert(x->result, x->u, x->shape.un, x->v, x->shape.vn);
        x->length = status == BIGMUL_OK;
        if (status == BIGMUL_ERROR_NOT_INVERTIBLE) status = BIGMUL_OK;
    }
    return status;
}

static void clear_missing_inverse(struct operands *x) {
    if (!x->length) zero_from(x->result, 0, x->shape.vn);
}

static int run_mpz_invert(const struct job *job, struct operands *x, size_t calls) {
    int (*invert)(struct mpz *, struct mpz *, struct mpz *) = job->function;
    struct mpz u = as_mpz(x->u, x->shape.un), v = as_mpz(x->v, x->shape.vn);
    while (calls--) x->length = invert(&x->mpz, &u, &v) != 0;
    return BIGMUL_OK;
}

static void take_inverse(struct operands *x) {
    take_mpz(x, x->shape.vn);
    clear_missing_inverse(x);
}

static int run_jacobi(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_jacobi) *jacobi = job->function;
    int status = BIGMUL_OK, symbol = 2;
    while (calls-- && status == BIGMUL_OK)
        status = jacobi(&symbol, x->u, x->shape.un, x->v, x->shape.vn);
    x->length = (size_t)(symbol + 1);
    return status;
}

static int run_mpz_jacobi(const struct job *job, struct operands *x, size_t calls) {
    int (*jacobi)(struct mpz *, struct mpz *) = job->function;
    struct mpz u = as_mpz(x->u, x->shape.un), v = as_mpz(x->v, x->shape.vn);
    while (calls--) x->length = (size_t)(jacobi(&u, &v) + 1);
    return BIGMUL_OK;
}

/* A symbol has no short proof. */
static bool solve_symbol(struct operands *x) {
    struct side side = gmp_library ? JACOBI.gmp : JACOBI.bigmul;
    struct job job = {.function = library_symbol(gmp_library ?: bigmul_library, side.symbol)};
    return side.signature->run(&job, x, 1) == BIGMUL_OK;
}

static const struct signature MPN_GCD = {"gcd", .run = run_mpn_gcd, .tidy = pad_gcd};
static const struct signature MPN_GCDEXT = {"gcdext", .run = run_mpn_gcdext, .tidy = pad_gcd};
static const struct signature CHECKED = {.run = run_checked};
static const struct signature INVERT_LIMBS = {"invert", run_invert, .tidy = clear_missing_inverse};
static const struct signature INVERT_MPZ = {"mpz_invert", run_mpz_invert, .tidy = take_inverse};
static const struct signature JACOBI_LIMBS = {"jacobi", .run = run_jacobi};
static const struct signature JACOBI_MPZ = {"mpz_jacobi", .run = run_mpz_jacobi};

#define GCD_FIELDS                                                                             \
    .table_shapes = "64 300 1000 1e4 1e5", .long_shapes = "1e5",                               \
    .check_shapes = "1..8+1x1..8+1 9..48+3 64..600:2 200x1..199:4", .recipes = RECIPES,        \
    .input_limbs = longer_length, .unit_limbs = longer_length

const struct operation GCD = {
    .name = "gcd",
    .summary = "the gcd of N limbs and N, or M",
    GCD_FIELDS,
    .prepare = prepare_gcd,
    .solve = solve_by_cofactors,
    .bigmul = {"bigmul_mpn_gcd", &MPN_GCD},
    .checked = {"bigmul_gcdext", &CHECKED},
    .gmp = {"__gmpn_gcd", &MPN_GCD},
    .peer_signatures = {&MPN_GCD},
};

const struct operation GCDEXT = {
    .name = "gcdext",
    .summary = "the same with the first one's cofactor",
    GCD_FIELDS,
    .prepare = prepare_cofactor,
    .solve = solve_by_cofactors,
    .bigmul = {"bigmul_mpn_gcdext", &MPN_GCDEXT},
    .checked = {"bigmul_gcdext", &CHECKED},
    .gmp = {"__gmpn_gcdext", &MPN_GCDEXT},
    .peer_signatures = {&MPN_GCDEXT},
};

const struct operation INVERT = {
    .name = "invert",
    .summary = "the inverse of the first modulo the second",
    GCD_FIELDS,
    .prepare = prepare_inverse,
    .solve = solve_by_cofactors,
    .bigmul = {"bigmul_invert", &INVERT_LIMBS},
    .gmp = {"__gmpz_invert", &INVERT_MPZ},
    .peer_signatures = {&INVERT_LIMBS, &INVERT_MPZ},
};

const struct operation JACOBI = {
    .name = "jacobi",
    .summary = "the Jacobi symbol of the first over the second",
    GCD_FIELDS,
    .prepare = prepare_operands,
    .solve = solve_symbol,
    .bigmul = {"bigmul_jacobi", &JACOBI_LIMBS},
    .gmp = {"__gmpz_jacobi", &JACOBI_MPZ},
    .peer_signatures = {&JACOBI_LIMBS, &JACOBI_MPZ},
};
