#include "guarded.h"
#include "library.h"
#include "modes.h"
#include "operation.h"
#include "peer.h"
#include "sides.h"
#include "table.h"

#include <stdlib.h>

struct total {
    size_t calls, failures, shapes, failed_shapes;
};

/* A range by a range names most shapes twice. */
static bool is_repeat(const struct shapes *shapes, size_t index) {
    struct shape shape = shapes->items[index];
    for (const struct shape *earlier = shapes->items; earlier < shapes->items + index; earlier++)
        if (earlier->un == shape.un && earlier->vn == shape.vn && earlier->square == shape.square)
            return true;
    return false;
}

static void check(const struct options *options, struct job *job, struct shape shape,
                  struct total *total) {
    struct tally tally = run_guarded(job, shape);
    total->calls += tally.calls;
    total->failures += tally.failures;
    total->shapes += tally.calls || tally.failures;
    total->failed_shapes += tally.failures != 0;
    job->status = tally.refusal;
    note_refusals(&(struct jobs){job, 1}, shape);
    if (!options->csv) return;
    shape_cell(shape);
    text_cell("by", job->name);
    count_cell("calls", tally.calls);
    count_cell("wrong", tally.failures);
    end_row();
}

static void run(const struct options *options) {
    const struct shapes *shapes = &options->shapes;
    struct jobs jobs = {0};
    if (!options->peers.count || options->algorithms.count || options->cutoffs.count)
        add_bigmul_jobs(&jobs, options);
    add_peer_jobs(&jobs, options);
    begin_table(options, "Hard operands between guard pages, with read-only inputs.");
    if (options->operation && options->operation->exponent_bits && !gmp_library)
        note("reference: bigmul's own powers, which only GMP could confirm");

    struct total *totals = resize(NULL, jobs.count, sizeof *totals);
    for (size_t j = 0; j < jobs.count; j++) totals[j] = (struct total){0};
    for (size_t i = 0; i < shapes->count; i++) {
        if (is_repeat(shapes, i)) continue;
        for (size_t j = 0; j < jobs.count; j++)
            if (takes_shape(&jobs.items[j], shapes->items[i]))
                check(options, &jobs.items[j], shapes->items[i], &totals[j]);
    }
    for (size_t j = 0; j < jobs.count; j++) {
        struct total total = totals[j];
        const char *name = jobs.items[j].name, *plural = total.shapes == 1 ? "" : "s";
        if (total.failures)
            note("%s: WRONG in %zu of %zu calls, at %zu of %zu shape%s", name, total.failures,
                 total.calls, total.failed_shapes, total.shapes, plural);
        else if (!total.calls) die(EXIT_FAILED, "%s refused every shape", name);
        else
            note("%s: right in all %zu calls, at %zu shape%s", name, total.calls, total.shapes,
                 plural);
    }
    free(totals);
}

const struct mode CHECK_MODE = {
    .name = "check",
    .summary = "no timing: hard operands between guard pages, for the peers or else bigmul",
    .default_shapes = "1..32+1x1..32+1 33..130+1 sqr:1..130+1 140..2000:1.25 sqr:140..2000:1.25 "
                      "256..2048 33..64+1x7 33..1000:1.5/1.5 33..1000:1.5/2 1000x1..999:3",
    .takes_algorithms = true,
    .takes_peers = true,
    .takes_operation = true,
    .run = run,
};
