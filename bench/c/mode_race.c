#include "history.h"
#include "library.h"
#include "modes.h"
#include "rivals.h"
#include "sides.h"
#include "table.h"
#include "timing.h"

#include <math.h>
#include <stdlib.h>

/* The exponent is fitted to the lengths within this factor of the longest that a job reached. */
static const double FIT_SPAN = 32;

/* The least-squares slope of log time over log length; seconds[i] belongs to shape i. */
static void note_exponent(const char *name, const struct shapes *shapes, const double *seconds) {
    size_t longest = 0;
    for (size_t i = 0; i < shapes->count; i++)
        if (!isnan(seconds[i]) && shapes->items[i].un > longest) longest = shapes->items[i].un;

    size_t shortest = longest;
    double n = 0, sum_x = 0, sum_y = 0, sum_xx = 0, sum_xy = 0;
    for (size_t i = 0; i < shapes->count; i++) {
        size_t length = shapes->items[i].un;
        if (isnan(seconds[i]) || (double)length * FIT_SPAN < (double)longest) continue;
        if (length < shortest) shortest = length;
        double x = log((double)length), y = log(seconds[i]);
        n += 1, sum_x += x, sum_y += y, sum_xx += x * x, sum_xy += x * y;
    }
    if (shortest == longest) return;
    double slope = (n * sum_xy - sum_x * sum_y) / (n * sum_xx - sum_x * sum_x);
    note("exponent of %s: %.2f from %zu to %zu limbs", name, slope, shortest, longest);
}

static void run(const struct options *options) {
    const struct shapes *shapes = &options->shapes;
    struct jobs jobs = {0};
    if (options->algorithms.count || options->cutoffs.count) add_bigmul_jobs(&jobs, options);
    else
        for (int algorithm = 0; BIGMUL(bigmul_algorithm_name)(algorithm); algorithm++)
            add_job(&jobs, algorithm_job(algorithm, 0));
    add_rival_jobs(&jobs, options);
    begin_table(options, "Best time of one product. A runner retires once that passes --time.");

    double *seconds = NULL;
    for (size_t i = 0; i < shapes->count; i++) {
        time_shape(&jobs, shapes->items[i], options->seconds_per_row);
        record_row(&seconds, &jobs, i, shapes->count);
        shape_cell(shapes->items[i]);
        for (size_t j = 0; j < jobs.count; j++) {
            struct job *job = &jobs.items[j];
            time_cell(job->name, job->seconds);
            if (job->status != BIGMUL_OK || job->spent > options->seconds_per_row)
                job->retired = true;
        }
        end_row();
        note_refusals(&jobs, shapes->items[i]);
    }
    for (size_t j = 0; j < jobs.count; j++)
        note_exponent(jobs.items[j].name, shapes, &seconds[j * shapes->count]);
    if (options->algorithms.count) note_crossings(options, &jobs, seconds);
    free(seconds);
}

const struct mode RACE_MODE = {
    .name = "race",
    .summary = "every algorithm over growing lengths, with fitted exponents",
    .default_shapes = "1..2^20",
    .takes_algorithms = true,
    .takes_peers = true,
    .takes_plot = true,
    .run = run,
};
