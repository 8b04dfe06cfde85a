#include "history.h"
#include "library.h"
#include "modes.h"
#include "rivals.h"
#include "sides.h"
#include "table.h"
#include "timing.h"

#include <math.h>
#include <stdlib.h>

/* A school method would need days for the default shapes. So a peer that has taken this long, and
 * this many times as long as bigmul, sits out those that are larger still. */
static const double SLOW_SECONDS = 0.05, SLOW_FACTOR = 100;

static double area(struct shape shape) { return (double)shape.un * (double)shape.vn; }

static void time_default_shape(struct jobs *jobs, double *most_areas, struct shape shape,
                               double budget) {
    for (size_t j = 0; j < jobs->count; j++) jobs->items[j].retired = area(shape) > most_areas[j];
    time_shape(jobs, shape, budget);
    double slow = fmax(SLOW_SECONDS, SLOW_FACTOR * seconds_of(jobs, OWNER_BIGMUL));
    for (size_t j = 0; j < jobs->count; j++)
        if (jobs->items[j].owner == OWNER_PEER && jobs->items[j].spent > slow)
            most_areas[j] = area(shape);
}

static void print_row(const struct options *options, const struct jobs *jobs, struct shape shape) {
    const struct job *first = jobs->items, *end = first + jobs->count;
    shape_cell(shape);
    if (!options->algorithms.count) {
        int algorithm = BIGMUL(bigmul_algorithm_for)(shape.un, shape.vn);
        const char *name = BIGMUL(bigmul_algorithm_name)(algorithm);
        /* A square has thresholds of its own, which bigmul_algorithm_for cannot be asked about. */
        text_cell("algorithm", name && !shape.square ? name : "");
    }
    for (const struct job *job = first; job < end; job++) time_cell(job->name, job->seconds);
    for (const struct job *job = first; job < end; job++)
        if (gmp_library && job->owner != OWNER_GMP)
            speedup_cell(job->name, seconds_of(jobs, OWNER_GMP) / job->seconds);
    if (options->peers.count) ratio_cell("lead", lead_of(jobs));
    end_row();
    note_refusals(jobs, shape);
}

static void run(const struct options *options) {
    struct jobs jobs = {0};
    add_bigmul_jobs(&jobs, options);
    add_rival_jobs(&jobs, options);
    begin_table(options, !gmp_library ? "Best time of one product."
                         : options->peers.count
                             ? "Best time of one product, speed as a multiple of "
                               "GMP's, and bigmul's lead over the fastest rival."
                             : "Best time of one product, and speed as a "
                               "multiple of GMP's.");
    double *seconds = NULL, *most_areas = resize(NULL, jobs.count, sizeof *most_areas);
    for (size_t j = 0; j < jobs.count; j++) most_areas[j] = INFINITY;
    for (size_t i = 0; i < options->shapes.count; i++) {
        struct shape shape = options->shapes.items[i];
        double budget = options->seconds_per_row;
        if (options->has_default_shapes) time_default_shape(&jobs, most_areas, shape, budget);
        else time_shape(&jobs, shape, budget);
        print_row(options, &jobs, shape);
        record_row(&seconds, &jobs, i, options->shapes.count);
    }
    for (size_t j = 0; j < jobs.count; j++)
        if (isfinite(most_areas[j]))
            note("%s: too slow for the largest shapes, unless you name them", jobs.items[j].name);
    note_crossings(options, &jobs, seconds);
    free(most_areas);
    free(seconds);
}

const struct mode SPEED_MODE = {
    .name = "speed",
    .summary = "time of a product against GMP and the peers (the default)",
    .default_shapes = "1 2 4 8 12 16..512 1000 4000 1e4 3e4 1e5 1e6 1e7 "
                      "sqr:4 sqr:16 sqr:64 sqr:1000 sqr:1e4 sqr:1e6 "
                      "1000x4 1000x30 1e4x300 1e5x2000 1e6x3e4",
    .takes_algorithms = true,
    .takes_peers = true,
    .takes_plot = true,
    .run = run,
};
