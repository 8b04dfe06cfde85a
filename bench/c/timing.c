#include "timing.h"

#include "operation.h"
#include "peer.h"
#include "verdict.h"

#include <math.h>

/* A batch of calls is long against the clock's own cost, and short enough that many escape
 * interrupts. A turn holds at least two batches, so that the later ones find the caches warm, and
 * the pages that they free and take again still resident: a virtual machine may give pages that
 * stay free during a rival's turn back to its host. */
static const double BATCH_SECONDS = 50e-6, TURN_SECONDS = 2e-3;

static void run_batches(struct job *job, struct operands *operands) {
    if (job->configure) job->configure(job->setting);
    poison_outputs(operands);
    double turn_end = now() + TURN_SECONDS, end;
    /* A power repeats its step so often that it warms the caches itself. */
    int batches = 0, least_batches = job->operation && job->operation->exponent_bits ? 1 : 2;
    do {
        size_t calls = isnan(job->seconds) ? 1 : (size_t)ceil(BATCH_SECONDS / job->seconds);
        double start = now();
        job->status = job->signature->run(job, operands, calls);
        end = now();
        if (job->status != BIGMUL_OK) {
            job->seconds = NAN;
            return;
        }
        /* A coarse clock may not have moved; fmin passes over the initial NAN. */
        if (end > start) job->seconds = fmin(job->seconds, (end - start) / (double)calls);
    } while (++batches < least_batches || end < turn_end);
}

static void take_turn(struct job *job, struct operands *operands) {
    blame_crashes_on(job, operands->shape);
    run_batches(job, operands);
    blame_crashes_on(NULL, operands->shape);
    job->was_wrong = job->status == BIGMUL_OK && !check_result(job, operands, true);
    job->spent = job->seconds;
    if (job->was_wrong) job->seconds = NAN;
}

/* The first round pays for tables and fresh memory, so there is always a second. */
bool wants_another_round(int rounds, double elapsed, double budget) {
    return rounds < 2 || elapsed < budget || (rounds < 4 && elapsed < 20 * budget);
}

void time_jobs(struct jobs *jobs, struct operands *operands, double budget) {
    struct job *first = jobs->items, *end = first + jobs->count;
    for (struct job *job = first; job < end; job++) {
        job->status = BIGMUL_OK;
        job->was_wrong = false;
        job->seconds = job->spent = NAN;
    }
    double start = now();
    for (int rounds = 0; wants_another_round(rounds, now() - start, budget); rounds++) {
        bool any_ran = false;
        for (struct job *job = first; job < end; job++) {
            if (job->retired || job->was_wrong || job->status != BIGMUL_OK) continue;
            if (!takes_shape(job, operands->shape)) continue;
            take_turn(job, job->own_operands ? job->own_operands : operands);
            any_ran = true;
        }
        if (!any_ran) return;
    }
}

void time_shape(struct jobs *jobs, struct shape shape, double budget) {
    struct operands operands = make_operands(jobs->items->operation, shape, ON_HEAP);
    time_jobs(jobs, &operands, budget);
    free_operands(&operands);
}
