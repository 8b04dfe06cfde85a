#include "library.h"
#include "modes.h"
#include "table.h"
#include "timing.h"

#include <stdlib.h>

enum { FULL, MULLO, MULHI, MIDDLE, PREPARED, BNM1, BNP1 };

/* The operand v of the present row. */
static bigmul_prepared *prepared;

static int run_half(const struct job *job, const struct operands *x, size_t calls) {
    __typeof__(bigmul_mpn_mullo_n) *half = job->function;
    while (calls--) half(x->result, x->u, x->v, (bigmul_size_t)x->shape.un);
    return BIGMUL_OK;
}

/* The job's setting is the window's first limb. */
static int run_window(const struct job *job, const struct operands *x, size_t calls) {
    __typeof__(bigmul_mul_window) *mul_window = job->function;
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK)
        status = mul_window(x->result, job->setting, job->expected_limbs, x->u, x->shape.un, x->v,
                            x->shape.vn);
    return status;
}

static int run_prepared(const struct job *job, const struct operands *x, size_t calls) {
    __typeof__(bigmul_mul_prepared) *mul_prepared = job->function;
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK)
        status = mul_prepared(x->result, x->u, x->shape.un, prepared);
    return status;
}

/* The job's setting is n, the length of the modulus. */
static int run_mulmod(const struct job *job, const struct operands *x, size_t calls) {
    __typeof__(bigmul_mulmod_bnm1) *mulmod = job->function;
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK)
        status = mulmod(x->result, job->setting, x->u, x->shape.un, x->v, x->shape.vn);
    return status;
}

/* The product modulo B^n - sign, in n + 1 limbs: its low n limbs plus `sign` times the rest.
 * The cases in which this is not the least residue do not arise from random operands. */
static limb *fold(const struct operands *operands, size_t n, int sign) {
    size_t length = operands->shape.un + operands->shape.vn;
    limb *residue = resize(NULL, n + 1, sizeof(limb));
    __int128 carry = 0;
    for (size_t i = 0; i < n; i++, carry >>= 64) {
        if (i < length) carry += operands->product[i];
        if (n + i < length) carry += sign * (__int128)operands->product[n + i];
        residue[i] = (limb)carry;
    }
    carry *= sign;
    for (size_t i = 0; i < n; i++, carry >>= 64) residue[i] = (limb)(carry += residue[i]);
    residue[n] = (limb)carry;
    return residue;
}

static void expect(struct job *job, const limb *limbs, size_t count) {
    job->expected = limbs;
    job->expected_limbs = count;
}

static void measure(struct jobs *jobs, struct shape shape, double budget) {
    struct job *job = jobs->items;
    struct operands operands = make_operands(NULL, shape);
    time_jobs(&(struct jobs){&job[FULL], 1}, &operands, 0); /* finds the product */

    job[MULLO].retired = job[MULHI].retired = shape.un != shape.vn;
    expect(&job[MULLO], operands.product, shape.un);
    expect(&job[MULHI], operands.product + shape.un, shape.un);

    size_t third = job[MIDDLE].setting = (shape.un + shape.vn + 1) / 3;
    expect(&job[MIDDLE], operands.product + third, third);

    size_t minus_n = job[BNM1].setting = BIGMUL(bigmul_mulmod_bnm1_next_size)(shape.un);
    size_t plus_n = job[BNP1].setting = BIGMUL(bigmul_mulmod_bnp1_next_size)(shape.un);
    /* A modulus as long as the product wraps nothing, and its residue would not fit the result. */
    job[BNM1].retired = minus_n >= shape.un + shape.vn;
    job[BNP1].retired = plus_n >= shape.un + shape.vn;
    limb *minus = fold(&operands, minus_n, 1), *plus = fold(&operands, plus_n, -1);
    expect(&job[BNM1], minus, minus_n);
    expect(&job[BNP1], plus, plus_n + 1);

    int status = BIGMUL(bigmul_prepare)(&prepared, operands.v, shape.vn, shape.un);
    if (status != BIGMUL_OK)
        die(EXIT_FAILED, "bigmul_prepare: %s", BIGMUL(bigmul_status_message)(status));

    time_jobs(jobs, &operands, budget);
    BIGMUL(bigmul_prepared_free)(prepared);
    free(minus);
    free(plus);
    free_operands(&operands);
}

static void run(const struct options *options) {
    struct job items[] = {
        [FULL] = mpn_job("full"),
        [MULLO] = {"mullo", .run = run_half, .function = BIGMUL(bigmul_mpn_mullo_n)},
        [MULHI] = {"mulhi", .run = run_half, .function = BIGMUL(bigmul_mpn_mulhi_n)},
        [MIDDLE] = {"middle", .run = run_window, .function = BIGMUL(bigmul_mul_window)},
        [PREPARED] = {"prepared", .run = run_prepared, .function = BIGMUL(bigmul_mul_prepared)},
        [BNM1] = {"mulmod_bnm1", .run = run_mulmod, .function = BIGMUL(bigmul_mulmod_bnm1)},
        [BNP1] = {"mulmod_bnp1", .run = run_mulmod, .function = BIGMUL(bigmul_mulmod_bnp1)},
    };
    struct jobs jobs = {items, sizeof items / sizeof *items};
    begin_table(options, "Best time of bigmul's full product, and speed as a multiple of that. "
                         "The middle is a third of it. Moduli have next_size(un) limbs.");
    for (size_t i = 0; i < options->shapes.count; i++) {
        struct shape shape = options->shapes.items[i];
        measure(&jobs, shape, options->seconds_per_row);
        shape_cell(shape);
        time_cell("full", items[FULL].seconds);
        for (size_t j = FULL + 1; j < jobs.count; j++)
            speedup_cell(items[j].name, items[FULL].seconds / items[j].seconds);
        end_row();
        note_refusals(&jobs, shape);
    }
}

const struct mode PRODUCTS_MODE = {
    .name = "products",
    .summary = "halves, a window, a prepared operand and mulmod against the full product",
    .default_shapes = "4..256:4 1000 4000 1e4 3e4 1e5 1e6",
    .run = run,
};
