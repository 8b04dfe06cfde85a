#include "verdict.h"

#include "library.h"
#include "operation.h"
#include "sides.h"

#include <stdio.h>
#include <string.h>

static bool anything_wrong;

void count_wrong(void) { anything_wrong = true; }

bool was_anything_wrong(void) { return anything_wrong; }

void report_wrong(const char *culprit, const struct operands *x, const char *inputs,
                  const char *flaw) {
    fflush(stdout);
    fprintf(stderr, "bigmul-bench: WRONG %s from %s at %s (%s): %s\n",
            x->operation == &PRODUCT ? "PRODUCT" : "RESULT", culprit, shape_name(x->shape), inputs,
            flaw);
    count_wrong();
}

static void tidy(const struct job *job, struct operands *x) {
    if (job->signature->tidy) job->signature->tidy(x);
}

static bool passes_residues(const struct operands *x) {
    static const limb PRIMES[] = {0xffffffffffffffc5, 0xffffffffffffffad}; /* 2^64 - 59, - 83 */
    bool (*is_right)(const struct operands *, limb) = x->operation->is_right;
    return is_right && is_right(x, PRIMES[0]) && is_right(x, PRIMES[1]);
}

static bool solve_by(void *library, struct side side, struct operands *x) {
    if (!library || !side.symbol) return false;
    struct job job = side_job(x->operation, side, library, "reference", OWNER_BIGMUL);
    poison_outputs(x);
    if (job.signature->run(&job, x, 1) != BIGMUL_OK) return false;
    tidy(&job, x);
    return passes_residues(x);
}

bool solve(struct operands *x) {
    const struct operation *operation = x->operation;
    if (operation->solve) return operation->solve(x);
    return solve_by(gmp_library, operation->gmp, x) ||
           solve_by(bigmul_library, operation->bigmul, x);
}

/* Compares the buffer's first `count` items with those at `right`. */
static bool find_difference(const struct buffer *buffer, const void *right, size_t count,
                            char flaw[FLAW_BYTES]) {
    if (memcmp(buffer->data, right, count * item_bytes(buffer)) == 0) return false;
    size_t at = 0;
    while (item_at(buffer, buffer->data, at) == item_at(buffer, right, at)) at++;
    snprintf(flaw, FLAW_BYTES,
             buffer->holds_digits ? "%sdigit %zu of the %s is %llu, not %llu"
                                  : "%slimb %zu of the %s is 0x%016llx, not 0x%016llx",
             buffer->role == INPUT ? "it changed its input: " : "", at, buffer->name,
             (unsigned long long)item_at(buffer, buffer->data, at),
             (unsigned long long)item_at(buffer, right, at));
    return true;
}

static bool find_flaw_in_tidy(const struct job *job, const struct operands *x,
                              char flaw[FLAW_BYTES]) {
    for (const struct buffer *buffer = x->buffers; buffer < x->buffers + x->buffer_count;
         buffer++) {
        if (buffer->role != OUTPUT) continue;
        if (job->expected) return find_difference(buffer, job->expected, job->expected_limbs, flaw);
        if (find_difference(buffer, buffer->expected, buffer->count, flaw)) return true;
    }
    if (x->length == x->expected_length) return false;
    snprintf(flaw, FLAW_BYTES, "it returned the length %zu, not %zu", x->length,
             x->expected_length);
    return true;
}

bool find_flaw(const struct job *job, struct operands *x, char flaw[FLAW_BYTES]) {
    tidy(job, x);
    return find_flaw_in_tidy(job, x, flaw);
}

static bool mend_inputs(struct operands *x, char flaw[FLAW_BYTES]) {
    if (digest_inputs(x) == x->input_digest) return false;
    struct operands twin = make_operands(x->operation, x->shape, ON_HEAP);
    for (size_t i = x->buffer_count; i-- > 0;)
        if (x->buffers[i].role == INPUT)
            find_difference(&x->buffers[i], twin.buffers[i].data, x->buffers[i].count, flaw);
    copy_inputs(x, &twin);
    free_operands(&twin);
    return true;
}

/* Another library is called only once a result has failed, lest it warm a fresh process. */
static bool find_flaw_in_random(const struct job *job, struct operands *x, bool keeps,
                                char flaw[FLAW_BYTES]) {
    if (job->owner == OWNER_PEER && mend_inputs(x, flaw)) return true;
    tidy(job, x);
    if (x->is_solved) return find_flaw_in_tidy(job, x, flaw);
    if (passes_residues(x)) {
        if (keeps) expect_outputs_of(x, x);
        return false;
    }
    struct operands twin = make_operands(x->operation, x->shape, ON_HEAP);
    if (solve(&twin)) expect_outputs_of(x, &twin);
    free_operands(&twin);
    if (x->is_solved) return find_flaw_in_tidy(job, x, flaw);
    strcpy(flaw, "it fails the residues, and no library gave a result that passes them");
    return true;
}

bool check_result(const struct job *job, struct operands *x, bool keeps) {
    char flaw[FLAW_BYTES];
    if (!find_flaw_in_random(job, x, keeps, flaw)) return true;
    report_wrong(job->name, x, "random operands", flaw);
    return false;
}
