#include "fresh.h"
#include "library.h"
#include "modes.h"
#include "table.h"
#include "timing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Sets each job's time to that of its best first call, and second[j] to its best second call. */
static void measure(const struct options *options, struct jobs *jobs, struct shape shape,
                    double *second) {
    for (size_t j = 0; j < jobs->count; j++) {
        jobs->items[j].seconds = second[j] = NAN;
        jobs->items[j].was_wrong = false;
    }
    double start = now();
    for (int round = 0; wants_another_round(round, now() - start, options->seconds_per_row);
         round++)
        for (size_t j = 0; j < jobs->count; j++) {
            struct job *job = &jobs->items[j];
            if (job->was_wrong || !takes_shape(job, shape)) continue;
            struct fresh_figures figures = measure_fresh(options, j, shape, 2);
            job->was_wrong = figures.was_wrong;
            job->seconds = job->was_wrong ? NAN : fmin(job->seconds, figures.first_seconds);
            second[j] = fmin(second[j], figures.second_seconds);
        }
}

static void run(const struct options *options) {
    struct jobs jobs = fresh_jobs(options);
    const struct job *first = jobs.items, *end = first + jobs.count;
    double *second = resize(NULL, jobs.count, sizeof *second);
    begin_table(options, "Best time of a process's first product, its speed as a multiple of GMP's "
                         "first, and its time over the second's.");
    for (size_t i = 0; i < options->shapes.count; i++) {
        measure(options, &jobs, options->shapes.items[i], second);
        shape_cell(options->shapes.items[i]);
        for (const struct job *job = first; job < end; job++) time_cell(job->name, job->seconds);
        for (const struct job *job = first; job < end; job++)
            if (gmp_library && job->owner != OWNER_GMP)
                speedup_cell(job->name, seconds_of(&jobs, OWNER_GMP) / job->seconds);
        for (const struct job *job = first; job < end; job++) {
            char title[64];
            snprintf(title, sizeof title, "%s 1st/2nd", job->name);
            ratio_cell(title, job->seconds / second[job - first]);
        }
        end_row();
    }
    free(second);
}

const struct mode FIRST_CALL_MODE = {
    .name = "first-call",
    .summary = "a fresh process's first product against GMP's first",
    .default_shapes = "1000 2000 4000 6000 1e4 2e4 3e4 1e5 3e5 1e6",
    .takes_algorithms = true,
    .takes_peers = true,
    .takes_plot = true,
    .run = run,
};
