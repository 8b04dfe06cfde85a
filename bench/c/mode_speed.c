#include "library.h"
#include "modes.h"
#include "table.h"
#include "timing.h"

#include <math.h>

static double best_seconds(const struct jobs *jobs, bool of_bigmul) {
    double best = NAN;
    for (size_t i = 0; i < jobs->count; i++)
        if ((jobs->items[i].owner == OWNER_BIGMUL) == of_bigmul)
            best = fmin(best, jobs->items[i].seconds);
    return best;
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
    for (const struct job *job = first; job < end; job++)
        if (job->owner != OWNER_PEER || !gmp_library || options->csv)
            time_cell(job->name, job->seconds);
    for (const struct job *job = first; job < end; job++)
        if (gmp_library && job->owner != OWNER_GMP)
            speedup_cell(job->name, gmp_seconds(jobs) / job->seconds);
    if (options->peers.count)
        ratio_cell("lead", best_seconds(jobs, false) / best_seconds(jobs, true));
    end_row();
    note_refusals(jobs, shape);
}

static void run(const struct options *options) {
    struct jobs jobs = {0};
    add_bigmul_jobs(&jobs, options);
    add_rival_jobs(&jobs, options);
    begin_table(options, !gmp_library           ? "Best time of one product."
                         : options->peers.count ? "Best time of one product, speed as a multiple of "
                                                  "GMP's, and bigmul's lead over the fastest rival."
                                                : "Best time of one product, and speed as a "
                                                  "multiple of GMP's.");
    for (size_t i = 0; i < options->shapes.count; i++) {
        time_shape(&jobs, options->shapes.items[i], options->seconds_per_row);
        print_row(options, &jobs, options->shapes.items[i]);
    }
}

const struct mode SPEED_MODE = {
    .name = "speed",
    .summary = "time of a product against GMP and the peers (the default)",
    .default_shapes = "1 2 4 8 12 16..512 1000 4000 1e4 3e4 1e5 1e6 1e7 "
                      "sqr:4 sqr:16 sqr:64 sqr:1000 sqr:1e4 sqr:1e6 "
                      "1000x4 1000x30 1e4x300 1e5x2000 1e6x3e4",
    .takes_algorithms = true,
    .takes_peers = true,
    .run = run,
};
