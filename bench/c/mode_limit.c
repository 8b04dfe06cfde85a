#include "library.h"
#include "modes.h"
#include "operation.h"
#include "rivals.h"
#include "sides.h"
#include "table.h"
#include "timing.h"

#include <math.h>
#include <stdio.h>

/* As multiples of the product's size; 0 is no limit. */
static const double LIMITS[] = {0, 4, 3, 2, 1.5, 1, 0.5, 0.25, 0.1};
/* The same for the other operations, as multiples of their input's size. */
static const double OPERATION_LIMITS[] = {0, 16, 12, 8, 6, 4, 3, 2, 1};
enum { LIMIT_COUNT = sizeof LIMITS / sizeof *LIMITS };
_Static_assert(sizeof OPERATION_LIMITS == sizeof LIMITS, "both have LIMIT_COUNT limits");

static void set_limit(size_t bytes) {
    /* No plan may profit from a workspace that was cached under a higher limit. */
    BIGMUL(bigmul_release_memory)();
    BIGMUL(bigmul_set_memory_limit)(bytes);
}

static void print_row(const struct jobs *jobs, const struct job *job, struct shape shape) {
    size_t planned;
    BIGMUL(bigmul_set_memory_limit)(job->setting);
    bool fits =
        !job->operation && BIGMUL(bigmul_working_memory)(&planned, shape.un, shape.vn) == BIGMUL_OK;
    double size = size_in_bytes(job->operation, shape);
    shape_cell(shape);
    ratio_cell("limit", job->setting ? (double)job->setting / size : NAN);
    ratio_cell("planned", fits ? (double)planned / size : NAN);
    time_cell("bigmul", job->seconds);
    ratio_cell("slowdown", job->seconds / jobs->items[0].seconds);
    if (gmp_library) speedup_cell("bigmul", seconds_of(jobs, OWNER_GMP) / job->seconds);
    end_row();
}

static void run(const struct options *options) {
    const double *limits = options->operation ? OPERATION_LIMITS : LIMITS;
    struct jobs jobs = {0};
    for (size_t j = 0; j < LIMIT_COUNT; j++) {
        struct job *job = add_job(&jobs, checked_job(options));
        snprintf(job->name, sizeof job->name, "limit %g", limits[j]);
        job->configure = set_limit;
    }
    add_rival_jobs(&jobs, options);
    begin_table(
        options,
        "Limit and planned memory as multiples of the size of the product, or of "
        "another operation's input,\nbest time with nothing cached, and speed as a multiple of GMP's.");
    for (size_t i = 0; i < options->shapes.count; i++) {
        struct shape shape = options->shapes.items[i];
        for (size_t j = 0; j < LIMIT_COUNT; j++)
            jobs.items[j].setting =
                (size_t)ceil(limits[j] * size_in_bytes(options->operation, shape));
        set_limit(0); /* for preparing the operands */
        time_shape(&jobs, shape, options->seconds_per_row);
        for (size_t j = 0; j < LIMIT_COUNT; j++) print_row(&jobs, &jobs.items[j], shape);
        note_refusals(&jobs, shape);
    }
}

const struct mode LIMIT_MODE = {
    .name = "limit",
    .summary = "speed under ever tighter memory limits",
    .default_shapes = "1e6",
    .takes_operation = true,
    .run = run,
};
