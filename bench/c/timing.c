#include "timing.h"

#include "operation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A batch of calls is long against the clock's own cost, and short enough that many escape
 * interrupts. A turn holds at least two batches, so that the later ones find the caches warm, and
 * the pages that they free and take again still resident: a virtual machine may give pages that
 * stay free during a rival's turn back to its host. */
static const double BATCH_SECONDS = 50e-6, TURN_SECONDS = 2e-3;

/* The first product of a row must pass the residues; all later ones must equal it. The sides of
 * another operation may lay its result out differently, so each of those must pass the residues. */
static void check_result(const struct job *job, struct operands *operands) {
    if (operands->operation) {
        check_residues(operands, job->name);
        return;
    }
    size_t product_limbs = operands->shape.un + operands->shape.vn;
    if (!job->expected && !operands->product) {
        check_residues(operands, job->name);
        operands->product = resize(NULL, product_limbs, sizeof(limb));
        memcpy(operands->product, operands->result, product_limbs * sizeof(limb));
        return;
    }
    const limb *expected = job->expected ? job->expected : operands->product;
    size_t limbs = job->expected ? job->expected_limbs : product_limbs;
    if (memcmp(operands->result, expected, limbs * sizeof(limb)) != 0)
        die(EXIT_FAILED, "WRONG PRODUCT from %s at %s", job->name, shape_name(operands->shape));
}

static void take_turn(struct job *job, struct operands *operands) {
    if (job->configure) job->configure(job->setting);
    poison_result(operands);
    double turn_end = now() + TURN_SECONDS, end;
    /* A power repeats its step so often that it warms the caches itself. */
    int batches = 0, least_batches = job->operation && job->operation->exponent_bits ? 1 : 2;
    do {
        size_t calls = isnan(job->seconds) ? 1 : (size_t)ceil(BATCH_SECONDS / job->seconds);
        double start = now();
        job->status = job->run(job, operands, calls);
        end = now();
        if (job->status != BIGMUL_OK) {
            job->seconds = NAN;
            return;
        }
        /* A coarse clock may not have moved; fmin passes over the initial NAN. */
        if (end > start) job->seconds = fmin(job->seconds, (end - start) / (double)calls);
    } while (++batches < least_batches || end < turn_end);
    check_result(job, operands);
}

/* The first round pays for tables and fresh memory, so there is always a second. */
bool wants_another_round(int rounds, double elapsed, double budget) {
    return rounds < 2 || elapsed < budget || (rounds < 4 && elapsed < 20 * budget);
}

void time_jobs(struct jobs *jobs, struct operands *operands, double budget) {
    struct job *first = jobs->items, *end = first + jobs->count;
    for (struct job *job = first; job < end; job++) {
        job->status = BIGMUL_OK;
        job->seconds = NAN;
    }
    double start = now();
    for (int rounds = 0; wants_another_round(rounds, now() - start, budget); rounds++) {
        bool any_ran = false;
        for (struct job *job = first; job < end; job++) {
            if (job->retired || job->status != BIGMUL_OK) continue;
            take_turn(job, job->own_operands ? job->own_operands : operands);
            any_ran = true;
        }
        if (!any_ran) return;
    }
}

void time_shape(struct jobs *jobs, struct shape shape, double budget) {
    struct operands operands = make_operands(jobs->items->operation, shape);
    time_jobs(jobs, &operands, budget);
    free_operands(&operands);
}
