#include "history.h"
#include "library.h"
#include "modes.h"
#include "operation.h"
#include "rivals.h"
#include "sides.h"
#include "table.h"
#include "timing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* A row's figures: speeds as multiples of GMP's, and bigmul's time in its own products. */
struct figures {
    double bigmul, openssl, products;
};

struct series {
    const struct operation *operation;
    struct shapes shapes;
    struct figures *figures;
};

static void add_peer_cells(const struct jobs *sides) {
    for (const struct job *job = sides->items; job < sides->items + sides->count; job++) {
        if (job->owner != OWNER_PEER) continue;
        time_cell(job->name, job->seconds);
        speedup_cell(job->name, seconds_of(sides, OWNER_GMP) / job->seconds);
    }
    ratio_cell("lead", lead_of(sides));
}

/* The product that is the unit of time follows the sides, as one more job. */
static struct figures measure_row(const struct options *options, struct jobs sides,
                                  struct shape shape) {
    const struct operation *operation = options->operation;
    size_t n = operation->unit_limbs(shape);
    struct operands factors =
        make_operands(NULL, (struct shape){n, n, operation->unit_is_square}, ON_HEAP);
    struct job *product = &sides.items[sides.count];
    product->own_operands = &factors;
    time_shape(&(struct jobs){sides.items, sides.count + 1}, shape, options->seconds_per_row);

    double ours = seconds_of(&sides, OWNER_BIGMUL), gmp = seconds_of(&sides, OWNER_GMP);
    double openssl = seconds_of(&sides, OWNER_OPENSSL);
    double steps = operation->exponent_bits ? (double)operation->exponent_bits(shape) : 1;
    struct figures figures = {gmp / ours, gmp / openssl, ours / steps / product->seconds};
    text_cell("operation", operation->name);
    shape_cell(shape);
    time_cell("bigmul", ours);
    time_cell("GMP", gmp);
    speedup_cell("bigmul", figures.bigmul);
    speedup_cell("OpenSSL", figures.openssl);
    ratio_cell("products", figures.products);
    if (options->peers.count) add_peer_cells(&sides);
    end_row();
    note_refusals(&sides, shape);
    free_operands(&factors);
    return figures;
}

static struct series measure_series(struct options options, const struct operation *operation) {
    bool is_alone = options.operation;
    options.operation = operation;
    if (!options.shapes.count) parse_shapes(&options.shapes, operation->table_shapes);
    size_t count = options.shapes.count;
    struct series series = {operation, options.shapes, resize(NULL, count, sizeof *series.figures)};
    struct jobs jobs = {0};
    add_bigmul_jobs(&jobs, &options);
    add_rival_jobs(&jobs, &options);
    add_job(&jobs, mpn_job("product"));

    struct jobs sides = {jobs.items, jobs.count - 1};
    double *seconds = NULL;
    for (size_t i = 0; i < count; i++) {
        series.figures[i] = measure_row(&options, sides, series.shapes.items[i]);
        record_row(&seconds, &sides, i, count);
    }
    if (is_alone) note_crossings(&options, &sides, seconds);
    free(seconds);
    free(jobs.items);
    return series;
}

static void print_summary_heading(const struct series *series) {
    printf("\n| %-12s |", "n");
    for (size_t i = 0; i < series->shapes.count; i++)
        printf(" %11s |", shape_name(series->shapes.items[i]));
    printf("\n|--------------|");
    for (size_t i = 0; i < series->shapes.count; i++) printf("-------------|");
    putchar('\n');
}

static void print_summary_row(const struct series *series, bool of_openssl) {
    printf("| %-12s |", of_openssl ? "OpenSSL" : series->operation->name);
    for (size_t i = 0; i < series->shapes.count; i++) {
        struct figures figures = series->figures[i];
        if (of_openssl) printf(" %11.2f |", figures.openssl);
        else printf(" %4.2f (%4.*f) |", figures.bigmul, figures.products < 9.995 ? 2 : 1,
                    figures.products);
    }
    putchar('\n');
}

static void run(const struct options *options) {
    static const struct operation *const USUAL[] = {&DIVIDE, &ROOT, &TO_DECIMAL, &FROM_DECIMAL,
                                                    &POWM};
    enum { COUNT = sizeof USUAL / sizeof *USUAL };
    begin_table(options,
                "Best time of one call, speed as a multiple of GMP's, and bigmul's time in "
                "its own products.\nFor a power, those are for each bit of the exponent. "
                "For a square, they are squares.");
    const char *(*version)(int) =
        openssl_library() ? library_symbol(openssl_library(), "OpenSSL_version") : NULL;
    if (!options->operation || options->operation->openssl.symbol)
        note("OpenSSL: %s", version ? version(0) : "none");
    if (options->operation) {
        measure_series(*options, options->operation);
        return;
    }

    struct series series[COUNT];
    for (size_t i = 0; i < COUNT; i++) series[i] = measure_series(*options, USUAL[i]);
    if (options->csv || !gmp_library) return;
    note("\nSpeed as a multiple of GMP's, and in brackets the time in products.");
    for (size_t i = 0; i < COUNT; i++) {
        if (i == 0 || USUAL[i] == &POWM) print_summary_heading(&series[i]);
        print_summary_row(&series[i], false);
        if (USUAL[i]->openssl.symbol && version) print_summary_row(&series[i], true);
    }
}

const struct mode OPERATIONS_MODE = {
    .name = "operations",
    .summary = "division, roots, decimal text and modular powers against GMP",
    .default_shapes = "", /* each operation has its own */
    .takes_peers = true,
    .takes_operation = true,
    .takes_plot = true,
    .run = run,
};
