/* A host that has its own GMP allocator and then runs out of address space. With -DLOCAL_GMP it
 * loads GMP for one module only, as Python does. */
#include <dlfcn.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include <gmp.h>

#include "expect.h"

enum { N = 30000, POOL_BYTES = 16 << 20 };
static mp_limb_t u[N], v[N], expected[2 * N], product[2 * N];
static char pool[POOL_BYTES];
static size_t lent, requests;
static jmp_buf *on_request;

static void *allocate(size_t size) {
    requests++;
    if (on_request) longjmp(*on_request, 1);
    CHECK(lent == 0 && size <= POOL_BYTES);
    lent = size;
    return pool;
}

static void release(void *block, size_t size) {
    CHECK(block == pool && size == lent);
    lent = 0;
}

static void limit_address_space(rlim_t bytes) {
    struct rlimit limit;
    CHECK(getrlimit(RLIMIT_AS, &limit) == 0);
    limit.rlim_cur = bytes < limit.rlim_max ? bytes : limit.rlim_max;
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
}

/* The stack cannot grow either once the limit is set. */
static __attribute__((noinline)) void grow_stack(void) {
    volatile char frame[256 << 10];
    for (size_t i = 0; i < sizeof frame; i += 1024) frame[i] = 0;
}

static sigjmp_buf after_fault;

static void jump_out(int signal) {
    siglongjmp(after_fault, signal);
}

/* The library has one workspace in its own image. This leaves that with a call that faults, at a
 * depth of the stack to which no later call comes. */
static __attribute__((noinline)) void lose_the_spare(__typeof__(mpn_mul) *multiply) {
    static const mp_limb_t unwritable[4000] = {1};
    volatile char depth[100 << 10];
    signal(SIGSEGV, jump_out);
    if (sigsetjmp(after_fault, 1) == 0) multiply((mp_ptr)unwritable, u + 1, 2000, v + 1, 2000);
    signal(SIGSEGV, SIG_DFL);
    depth[0] = 0;
    (void)depth;
}

int main(void) {
#ifdef LOCAL_GMP
    void *gmp = dlopen("libgmp.so.10", RTLD_NOW | RTLD_LOCAL);
    CHECK(gmp);
    __typeof__(mp_set_memory_functions) *set_functions = dlsym(gmp, "__gmp_set_memory_functions");
    __typeof__(mpn_mul) *multiply = dlsym(RTLD_DEFAULT, "__gmpn_mul");
    __typeof__(mpn_tdiv_qr) *divide = dlsym(RTLD_DEFAULT, "__gmpn_tdiv_qr");
#else
    __typeof__(mp_set_memory_functions) *set_functions = mp_set_memory_functions;
    __typeof__(mpn_mul) *multiply = mpn_mul;
    __typeof__(mpn_tdiv_qr) *divide = mpn_tdiv_qr;
#endif
    set_functions(allocate, NULL, release);
    for (size_t i = 0; i < N; i++) u[i] = i * 0x9e3779b97f4a7c15, v[i] = ~u[i] * u[i];
    grow_stack();
    limit_address_space(0);

    multiply(product, u, N, v, N);
    CHECK(requests == 0);
    lose_the_spare(multiply);

    static jmp_buf recovery;
    on_request = &recovery;
    if (setjmp(recovery) == 0) multiply(product, u, N, v, N);
    CHECK(requests == 1);

    on_request = NULL;
    multiply(product, u, N, v, N);
    CHECK(requests == 2 && lent == 0);

    static mp_limb_t quotient[N + 1], remainder[N];
    divide(quotient, remainder, 0, product, 2 * N, v, N);
    CHECK(requests == 3 && lent == 0 && memcmp(quotient, u, sizeof u) == 0);

    limit_address_space(RLIM_INFINITY);
    multiply(expected, u, N, v, N);
    CHECK(requests == 3 && memcmp(product, expected, sizeof product) == 0);
    return 0;
}
