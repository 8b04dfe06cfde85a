#include "fresh.h"
#include "library.h"
#include "modes.h"
#include "operation.h"
#include "table.h"

#include <math.h>

static double planned_bytes(const struct options *options, const struct job *job,
                            struct shape shape) {
    size_t bytes;
    bool is_auto = job->owner == OWNER_BIGMUL && !options->algorithms.count && !job->operation;
    if (!is_auto || BIGMUL(bigmul_working_memory)(&bytes, shape.un, shape.vn) != BIGMUL_OK)
        return NAN;
    return (double)bytes;
}

static void print_table(const struct options *options, bool with_rivals) {
    struct jobs jobs = fresh_jobs(options);
    begin_table(options, "One call in a fresh process. Resident memory beyond operands and "
                         "result: at its peak,\nafterwards, and after bigmul_release_memory. "
                         "'planned' is what bigmul_working_memory says.");
    for (size_t i = 0; i < options->shapes.count; i++) {
        struct shape shape = options->shapes.items[i];
        for (size_t j = 0; j < jobs.count; j++) {
            const struct job *job = &jobs.items[j];
            if ((job->owner != OWNER_BIGMUL && !with_rivals) || !takes_shape(job, shape)) continue;
            struct fresh_figures figures = measure_fresh(options, j, shape, 1);
            shape_cell(shape);
            text_cell("by", job->name);
            time_cell("time", figures.first_seconds);
            bytes_cell("planned", planned_bytes(options, job, shape));
            bytes_cell("peak", figures.peak_bytes);
            ratio_cell(job->operation ? "peak/input" : "peak/product",
                       figures.peak_bytes / size_in_bytes(job->operation, shape));
            bytes_cell("kept", figures.kept_bytes);
            bytes_cell("released", figures.released_bytes);
            end_row();
        }
    }
}

static void run_memory(const struct options *options) { print_table(options, true); }

static void run_huge(const struct options *options) { print_table(options, false); }

const struct mode MEMORY_MODE = {
    .name = "memory",
    .summary = "peak working memory, and what stays cached",
    .default_shapes = "1e5 1e6 1e7 sqr:1e6 1e6x3e4",
    .takes_algorithms = true,
    .takes_peers = true,
    .takes_operation = true,
    .run = run_memory,
};

const struct mode HUGE_MODE = {
    .name = "huge",
    .summary = "as memory, for bigmul alone at 2e8 limbs; needs about 20 GB",
    .default_shapes = "2e8",
    .takes_algorithms = true,
    .run = run_huge,
};
