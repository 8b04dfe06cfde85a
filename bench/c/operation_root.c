/* The square root of u, and the remainder, whose length is returned. */
#include "library.h"
#include "operation.h"

#include <stdlib.h>
#include <string.h>

static size_t root_limbs(struct shape shape) { return (both_lengths(shape) + 1) / 2; }

static void prepare(struct operands *x) {
    size_t n = both_lengths(x->shape);
    x->u = add_input(x, "operand", n, 1);
    /* As in most roots, the operand needs a shift. */
    x->u[n - 1] = x->u[n - 1] >> 3 | (limb)1 << 60;
    x->result = add_output(x, "root", root_limbs(x->shape));
    x->remainder = add_output(x, "remainder", n);
}

static void fill_operand(struct operands *x, int operand, int unused) {
    (void)unused;
    fill_kind_to_top(x->u, both_lengths(x->shape), operand);
}

/* The root's top limb is adjusted, so that the square has just the operand's length. */
static void fill_square(struct operands *x, int root, int unused) {
    (void)unused;
    size_t n = both_lengths(x->shape), sn = root_limbs(x->shape);
    limb *s = x->result, *square = resize(NULL, 2 * sn, sizeof(limb));
    fill_kind_to_top(s, sn, root);
    if (n % 2 && s[sn - 1] >> 32) s[sn - 1] >>= 32;
    if (n % 2 == 0 && !(s[sn - 1] >> 32)) s[sn - 1] <<= 32;
    BIGMUL(bigmul_mpn_sqr)(square, s, (bigmul_size_t)sn);
    memcpy(x->u, square, n * sizeof(limb));
    free(square);
}

static void fill_below_square(struct operands *x, int root, int unused) {
    fill_square(x, root, unused);
    for (int twice = 0; twice < 2; twice++)
        BIGMUL(bigmul_mpn_add)(x->u, x->u, (bigmul_size_t)both_lengths(x->shape), x->result,
                               (bigmul_size_t)root_limbs(x->shape));
}

static const struct recipe RECIPES[] = {
    {"operand", NULL, NULL, fill_operand},
    {"root", NULL, "no remainder", fill_square},
    {"root", NULL, "the largest remainder", fill_below_square},
    {0},
};

static bool is_at_most_twice(const limb *r, size_t rn, const limb *s, size_t sn) {
    for (size_t i = sn + 1; i-- > 0;) {
        limb twice = (i < sn ? s[i] << 1 : 0) | (i > 0 ? s[i - 1] >> 63 : 0);
        if ((i < rn ? r[i] : 0) != twice) return i >= rn || r[i] < twice;
    }
    return true;
}

static bool is_right(const struct operands *x, limb prime) {
    size_t sn = root_limbs(x->shape), rn = x->length;
    const limb *s = x->result, *r = x->remainder;
    if (rn > sn + 1 || rn != significant_limbs(r, rn)) return false;
    unsigned __int128 root = residue(s, sn, prime), sum = root * root + residue(r, rn, prime);
    return sum % prime == residue(x->u, both_lengths(x->shape), prime) &&
           is_at_most_twice(r, rn, s, sn);
}

static int run_mpn(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_mpn_sqrtrem) *sqrtrem = job->function;
    bigmul_size_t n = (bigmul_size_t)both_lengths(x->shape);
    while (calls--) x->length = (size_t)sqrtrem(x->result, x->remainder, x->u, n);
    return BIGMUL_OK;
}

static void tidy(struct operands *x) { zero_from(x->remainder, x->length, both_lengths(x->shape)); }

static int run_checked(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_sqrtrem) *sqrtrem = job->function;
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK)
        status = sqrtrem(x->result, x->remainder, x->u, both_lengths(x->shape));
    return status;
}

static void tidy_checked(struct operands *x) {
    x->length = significant_limbs(x->remainder, root_limbs(x->shape) + 1);
    tidy(x);
}

static const struct signature SQRTREM = {"sqrtrem", .run = run_mpn, .tidy = tidy};
static const struct signature CHECKED = {.run = run_checked, .tidy = tidy_checked};

const struct operation ROOT = {
    .name = "root",
    .summary = "the square root of 2N limbs, or of N + M, with the remainder",
    .table_shapes = "30 100 1000 1e4 1e5 1e6",
    .long_shapes = "1e5 1e6",
    .check_shapes = "1..130+1x1 100..2000:1.3 100..2000:1.3x1",
    .input_limbs = both_lengths,
    .unit_limbs = root_limbs,
    .prepare = prepare,
    .recipes = RECIPES,
    .is_right = is_right,
    .bigmul = {"bigmul_mpn_sqrtrem", &SQRTREM},
    .checked = {"bigmul_sqrtrem", &CHECKED},
    .gmp = {"__gmpn_sqrtrem", &SQRTREM},
    .peer_signatures = {&SQRTREM},
};
