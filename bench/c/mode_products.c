#include "library.h"
#include "modes.h"
#include "operation.h"
#include "sides.h"
#include "table.h"
#include "timing.h"

#include <math.h>
#include <stdlib.h>

enum { FULL, LOW, HIGH, THIRD, PREPARED, BNM1, BNP1 };

/* The operand v of the present row. */
static bigmul_prepared *prepared;

static int run_prepared(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_mul_prepared) *mul_prepared = job->function;
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK)
        status = mul_prepared(x->result, x->u, x->shape.un, prepared);
    return status;
}

static const struct signature MUL_PREPARED = {.run = run_prepared};

/* All jobs share the operands of the full product. */
static struct job part_job(const char *name, const struct operation *operation) {
    return side_job(NULL, operation->bigmul, bigmul_library, name, OWNER_BIGMUL);
}

static void expect(struct job *job, const limb *limbs, size_t count) {
    job->expected = limbs;
    job->expected_limbs = count;
}

static void measure(struct jobs *jobs, struct shape shape, double budget) {
    struct job *job = jobs->items;
    size_t length = both_lengths(shape), third = middle_third(shape);
    struct operands operands = make_operands(NULL, shape, ON_HEAP);
    time_jobs(&(struct jobs){&job[FULL], 1}, &operands, 0); /* finds the product */
    const limb *product = operands.buffers[operands.buffer_count - 1].expected;
    if (!product) {
        for (size_t j = 0; j < jobs->count; j++) job[j].seconds = NAN;
        free_operands(&operands);
        return;
    }
    expect(&job[LOW], product, shape.un);
    expect(&job[HIGH], product + shape.un, shape.un);
    expect(&job[THIRD], product + third, third);

    size_t minus_n = job[BNM1].modulus_limbs = BIGMUL(bigmul_mulmod_bnm1_next_size)(shape.un);
    size_t plus_n = job[BNP1].modulus_limbs = BIGMUL(bigmul_mulmod_bnp1_next_size)(shape.un);
    /* A modulus as long as the product wraps nothing, and its residue would not fit the result. */
    job[BNM1].retired = minus_n >= length;
    job[BNP1].retired = plus_n >= length;
    limb *minus = resize(NULL, minus_n + 1, sizeof(limb));
    limb *plus = resize(NULL, plus_n + 1, sizeof(limb));
    fold(minus, minus_n, 1, product, length);
    fold(plus, plus_n, -1, product, length);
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
        [LOW] = part_job("mullo", &MULLO),
        [HIGH] = part_job("mulhi", &MULHI),
        [THIRD] = part_job("middle", &MIDDLE),
        [PREPARED] = {"prepared", .signature = &MUL_PREPARED,
                      .function = BIGMUL(bigmul_mul_prepared)},
        [BNM1] = part_job("mulmod_bnm1", &MULMOD_BNM1),
        [BNP1] = part_job("mulmod_bnp1", &MULMOD_BNP1),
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
