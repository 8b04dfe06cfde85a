#include "library.h"
#include "modes.h"
#include "table.h"
#include "timing.h"

#include <math.h>
#include <stdio.h>

/* As multiples of the product's size; 0 is no limit. */
static const double LIMITS[] = {0, 4, 3, 2, 1.5, 1, 0.5, 0.25, 0.1};
enum { LIMIT_COUNT = sizeof LIMITS / sizeof *LIMITS };

static void set_limit(size_t bytes) {
    /* No plan may profit from a workspace that was cached under a higher limit. */
    BIGMUL(bigmul_release_memory)();
    BIGMUL(bigmul_set_memory_limit)(bytes);
}

static void print_row(const struct jobs *jobs, const struct job *job, struct shape shape) {
    size_t planned;
    BIGMUL(bigmul_set_memory_limit)(job->setting);
    bool fits = BIGMUL(bigmul_working_memory)(&planned, shape.un, shape.vn) == BIGMUL_OK;
    shape_cell(shape);
    ratio_cell("limit", job->setting ? (double)job->setting / product_bytes(shape) : NAN);
    ratio_cell("planned", fits ? (double)planned / product_bytes(shape) : NAN);
    time_cell("bigmul", job->seconds);
    ratio_cell("slowdown", job->seconds / jobs->items[0].seconds);
    if (gmp_library) speedup_cell("bigmul", gmp_seconds(jobs) / job->seconds);
    end_row();
}

static void run(const struct options *options) {
    struct jobs jobs = {0};
    for (size_t j = 0; j < LIMIT_COUNT; j++) {
        /* The checked call, which refuses where bigmul_mpn_mul would abort. */
        struct job *job = add_job(&jobs, algorithm_job(BIGMUL_ALGORITHM_AUTO, 0));
        snprintf(job->name, sizeof job->name, "limit %g", LIMITS[j]);
        job->configure = set_limit;
    }
    add_rival_jobs(&jobs, options);
    begin_table(options, "Limit and planned memory as multiples of the product's size, best time "
                         "with nothing cached,\nand speed as a multiple of GMP's.");
    for (size_t i = 0; i < options->shapes.count; i++) {
        struct shape shape = options->shapes.items[i];
        for (size_t j = 0; j < LIMIT_COUNT; j++)
            jobs.items[j].setting = (size_t)ceil(LIMITS[j] * product_bytes(shape));
        time_shape(&jobs, shape, options->seconds_per_row);
        for (size_t j = 0; j < LIMIT_COUNT; j++) print_row(&jobs, &jobs.items[j], shape);
        note_refusals(&jobs, shape);
    }
}

const struct mode LIMIT_MODE = {
    .name = "limit",
    .summary = "speed under ever tighter memory limits",
    .default_shapes = "1e6",
    .run = run,
};
