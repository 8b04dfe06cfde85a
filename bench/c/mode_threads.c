#include "library.h"
#include "modes.h"
#include "sides.h"
#include "table.h"
#include "timing.h"

#include <sched.h>
#include <stdio.h>
#include <unistd.h>

static size_t available_cores(void) {
#ifdef __linux__
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) == 0) return (size_t)CPU_COUNT(&cores);
#endif
    return (size_t)sysconf(_SC_NPROCESSORS_ONLN);
}

static void set_threads(size_t workers) { BIGMUL(bigmul_set_threads)((unsigned)workers); }

static void add_workers(struct jobs *jobs, struct job job, size_t workers) {
    snprintf(job.name, sizeof job.name, "%zu worker%s", workers, workers == 1 ? "" : "s");
    job.configure = set_threads;
    job.setting = workers;
    add_job(jobs, job);
}

/* Amdahl's law solved for the serial share (Karp and Flatt). It counts every loss as serial:
 * starting threads, imbalance and contention for memory too. */
static double serial_share(double speedup, double workers) {
    return (workers / speedup - 1) / (workers - 1);
}

static void run(const struct options *options) {
    struct jobs chosen = {0}, jobs = {0};
    add_bigmul_jobs(&chosen, options);
    if (chosen.count > 1) die(EXIT_BAD_USAGE, "mode 'threads' takes one algorithm and cut-off");
    size_t cores = available_cores(), most = cores > 2 ? cores : 2;
    for (size_t workers = 1; workers < most; workers *= 2) add_workers(&jobs, *chosen.items, workers);
    add_workers(&jobs, *chosen.items, most);

    begin_table(options, "Best time of one call, speed as a multiple of one worker's, and the "
                         "serial share by Amdahl's law.");
    note("cores: %zu", cores);
    const struct job *one = jobs.items, *last = one + jobs.count - 1;
    for (size_t i = 0; i < options->shapes.count; i++) {
        struct shape shape = options->shapes.items[i];
        time_shape(&jobs, shape, options->seconds_per_row);
        shape_cell(shape);
        for (const struct job *job = one; job <= last; job++) time_cell(job->name, job->seconds);
        for (const struct job *job = one + 1; job <= last; job++)
            speedup_cell(job->name, one->seconds / job->seconds);
        ratio_cell("serial", serial_share(one->seconds / last->seconds, (double)most));
        end_row();
        note_refusals(&jobs, shape);
    }
}

const struct mode THREADS_MODE = {
    .name = "threads",
    .summary = "several workers against one, and the serial share",
    .default_shapes = "100 1000 1e4 3e4 1e5 3e5 1e6 3e6 1e7 sqr:1e6 1e6x3e4",
    .takes_algorithms = true,
    .takes_operation = true,
    .run = run,
};
