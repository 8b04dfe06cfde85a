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

static void check_on_small_stack(const job *j) {
#ifdef __SANITIZE_ADDRESS__
    skip("the sanitizer enlarges stack frames");
#endif
    fenced stack = map_fenced(128 * 1024);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    CHECK_EQUAL(pthread_attr_setstack(&attributes, stack.start, 128 * 1024), 0);
    struct call call = {j, new_result(j)};
    join_thread(start_thread(&attributes, make_call, &call));
    pthread_attr_destroy(&attributes);
    unmap_fenced(stack);

    limb *expected = expected_result(j);
    compare_result(j, call.rp, expected);
    free(expected);
    free_result(j, call.rp);
}

HOST_TEST(every_operation) {
    tour(check_on_small_stack);
}

/* The products that keep their scratch on the stack. */
TEST(short_operands) {
    for (size_t n = 8; n <= unless_quick(2000, 300); n += n / unless_quick(8, 2)) {
        for (operation op = 0; op < OPERATIONS; op++) {
            job j = new_job(op, needs_equal_lengths(op) || n % 2 ? n : 5 * n, n, RANDOM, RANDOM);
            check_on_small_stack(&j);
            free_job(&j);
        }
    }
}
