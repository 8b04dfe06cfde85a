/* Runs a call one instruction at a time, on x86-64 and AArch64. Elsewhere the test is skipped. */
#ifndef STEPPER_H
#define STEPPER_H

#ifdef _WIN32
#include <windows.h>
typedef CONTEXT mcontext_t;
#else
#include <ucontext.h>
#endif

#include "operands.h"

typedef struct {
    void (*function)(void);
    uint64_t arguments[6];
} call;
#define CALL(function, ...) ((call){(void (*)(void))(function), {__VA_ARGS__}})

/* Makes the call once to settle what a first call decides, and then again in single steps. Before
 * each instruction, `observe` runs in a signal handler; when it returns false, the rest runs
 * freely. The first step is the function's first instruction. */
void step_through(call, bool (*observe)(const mcontext_t *, size_t step));

uintptr_t program_counter(const mcontext_t *);
uintptr_t stack_pointer(const mcontext_t *);
/* Valid at a function's first instruction, and at a return. */
uintptr_t return_address(const mcontext_t *);

/* Whether the call runs the same instructions on the same addresses whatever the operands hold.
 * `u` and `v` are the buffers that its arguments name. */
bool is_constant_time(call, limb *u, size_t un, limb *v, size_t vn);

#endif
