/* Every operation on a thread with 128 KiB of stack. */
#include "harness.h"

struct call {
    const job *job;
    limb *rp;
};

static void *make_call(void *argument) {
    struct call *call = argument;
    CHECK_EQUAL(run_job(call->job, call->rp), BIGMUL_OK);
    return NULL;
}

enum { STACK_BYTES = 128 * 1024 };

#ifdef _WIN32
#include <intrin.h>

/* A thread cannot be given its stack here, so this uses up the rest of its own. The pages that
 * guard the end count as part of what is left. */
static void run_on_small_stack(void *(*body)(void *), void *argument) {
    enum { END_OF_STACK = 0x1478 }; /* in the thread's environment block */
    size_t left = (size_t)__builtin_frame_address(0) - __readgsqword(END_OF_STACK);
    volatile char used[left - STACK_BYTES];
    used[0] = 0;
    body(argument);
    CHECK(used[0] == 0);
}
#else
static void run_on_small_stack(void *(*body)(void *), void *argument) {
#ifdef __SANITIZE_ADDRESS__
    skip("the sanitizer enlarges stack frames");
#endif
    fenced stack = map_fenced(STACK_BYTES);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    CHECK_EQUAL(pthread_attr_setstack(&attributes, stack.start, STACK_BYTES), 0);
    join_thread(start_thread(&attributes, body, argument));
    pthread_attr_destroy(&attributes);
    unmap_fenced(stack);
}
#endif

static void check_on_small_stack(const job *j) {
    struct call call = {j, new_result(j)};
    run_on_small_stack(make_call, &call);
    limb *expected = expected_result(j);
    compare_result(j, call.rp, expected);
    free(expected);
    free_result(j, call.rp);
}

HOST_TEST(every_operation) {
    tour(check_on_small_stack);
}

/* The calls that keep their scratch on the stack. */
TEST(short_operands) {
    for (size_t n = 8; n <= unless_quick(2000, 300); n += n / unless_quick(8, 2)) {
        for (operation op = 0; op < OPERATIONS; op++) {
            if (n * relative_cost(op) > unless_quick(16000, 2000)) continue;
            size_t un = needs_equal_lengths(op) || n % 2 ? n : 5 * n;
            job j = op < PRODUCTS ? new_job(op, un, n, RANDOM, RANDOM) : new_usual_job(op, n);
            vary_call(&j);
            vary_modulus(&j);
            check_on_small_stack(&j);
            free_job(&j);
        }
    }
}

struct overlap {
    operation operation;
    limb *rp;
    size_t n;
};

static void *call_in_place(void *argument) {
    struct overlap *o = argument;
    if (o->operation == MPN_MUL_N) bigmul_mpn_mul_n(o->rp, o->rp, o->rp + o->n, o->n);
    if (o->operation == MPN_MULLO_N) bigmul_mpn_mullo_n(o->rp, o->rp, o->rp + o->n, o->n);
    if (o->operation == MPN_SQR) bigmul_mpn_sqr(o->rp, o->rp, o->n);
    return NULL;
}

/* The copies of the operands take a frame of their own, on top of the product's. */
TEST(results_that_overlap_their_operands) {
    static const operation operations[] = {MPN_MUL_N, MPN_MULLO_N, MPN_SQR};
    for (size_t n = 20; n <= unless_quick(3000, 300); n += n / unless_quick(4, 1)) {
        for (size_t i = 0; i < COUNT(operations); i++) {
            struct overlap o = {operations[i], new_operand(2 * n, RANDOM), n};
            limb *expected = reference_mul(o.rp, n, o.operation == MPN_SQR ? o.rp : o.rp + n, n);
            note("operation %d, %zu limbs", o.operation, n);
            run_on_small_stack(call_in_place, &o);
            size_t len = o.operation == MPN_MULLO_N ? n : 2 * n;
            CHECK(memcmp(o.rp, expected, len * sizeof(limb)) == 0);
            free(expected), free(o.rp);
        }
    }
}
