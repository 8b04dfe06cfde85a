/* A profiler may unwind the stack from any instruction, and must find the caller as it was. */
#include "harness.h"
#include "stepper.h"

#if defined __x86_64__ || defined __aarch64__

#ifdef _WIN32

static bool keeps_registers(const CONTEXT *now, const CONTEXT *then) {
    return now->Rbx == then->Rbx && now->Rbp == then->Rbp && now->Rsi == then->Rsi &&
           now->Rdi == then->Rdi && now->R12 == then->R12 && now->R13 == then->R13 &&
           now->R14 == then->R14 && now->R15 == then->R15 &&
           memcmp(now->FltSave.XmmRegisters + 6, then->FltSave.XmmRegisters + 6,
                  10 * sizeof(M128A)) == 0;
}

/* Runs the pops of two kinds of epilogue that Wine 8 does not know. One ends in a jump out of the
 * function, and Windows knows it. In the other LLVM has put `vzeroupper` after the pops, which
 * breaks the rules of Windows too, though for no instruction that can fault. */
static bool pops_in_odd_epilogue(CONTEXT *frame, uintptr_t begin, uintptr_t end) {
    CONTEXT after = *frame;
    const uint8_t *code = (const uint8_t *)frame->Rip;
    for (bool high; code[high = *code == 0x41] >> 3 == 0x58 >> 3; code += 1 + high) {
        size_t place = offsetof(CONTEXT, Rax) + 8 * (8 * high + code[high] % 8);
        memcpy((char *)&after + place, (void *)after.Rsp, 8);
        after.Rsp += 8;
    }
    uintptr_t target = *code == 0xe9   ? (uintptr_t)code + 5 + *(const int32_t *)(code + 1)
                       : *code == 0xeb ? (uintptr_t)code + 2 + (int8_t)code[1]
                                       : begin;
    bool is_indirect = code[0] >> 3 == 0x48 >> 3 && code[1] == 0xff && (code[2] >> 3 & 7) == 4;
    bool clears_vectors = memcmp(code, "\xc5\xf8\x77\xc3", 4) == 0;
    if (!is_indirect && !clears_vectors && begin <= target && target < end) return false;
    *frame = after;
    return true;
}

static bool finds_caller(const mcontext_t *cpu, size_t step) {
    static CONTEXT first;
    if (step == 0) first = *cpu;
    CONTEXT frame = *cpu;
    while (frame.Rsp <= first.Rsp && frame.Rsp >= cpu->Rsp) {
        DWORD64 image, start;
        void *data;
        RUNTIME_FUNCTION *function = RtlLookupFunctionEntry(frame.Rip, &image, NULL);
        if (function && !pops_in_odd_epilogue(&frame, image + function->BeginAddress,
                                              image + function->EndAddress))
            RtlVirtualUnwind(0, image, frame.Rip, function, &frame, &data, &start, NULL);
        else
            frame.Rip = return_address(&frame), frame.Rsp += 8;
    }
    return frame.Rsp == first.Rsp + 8 && frame.Rip == return_address(&first) &&
           keeps_registers(&frame, &first);
}

#else

#include <unwind.h>

/* The callee-saved registers: each one's DWARF number, and its place in a signal's context. */
#ifdef __x86_64__
static const int saved[][2] = {{3, REG_RBX},  {6, REG_RBP},  {12, REG_R12},
                               {13, REG_R13}, {14, REG_R14}, {15, REG_R15}};
#define SAVED(cpu, i) ((uintptr_t)(cpu)->gregs[saved[i][1]])
enum { RETURN_ADDRESS_BYTES = 8 };
#else
static const int saved[][2] = {{19, 19}, {20, 20}, {21, 21}, {22, 22}, {23, 23}, {24, 24},
                               {25, 25}, {26, 26}, {27, 27}, {28, 28}, {29, 29}};
#define SAVED(cpu, i) ((uintptr_t)(cpu)->regs[saved[i][1]])
enum { RETURN_ADDRESS_BYTES = 0 };
#endif

/* The caller as it was at the first instruction. */
static struct { uintptr_t resumes_at, stack, registers[COUNT(saved)]; } caller;

static _Unwind_Reason_Code find_caller(struct _Unwind_Context *frame, void *found) {
    if (_Unwind_GetIP(frame) != caller.resumes_at) return _URC_NO_REASON;
    bool intact = _Unwind_GetCFA(frame) == caller.stack;
    for (size_t i = 0; i < COUNT(saved); i++)
        intact &= _Unwind_GetGR(frame, saved[i][0]) == caller.registers[i];
    *(bool *)found = intact;
    return _URC_END_OF_STACK;
}

static bool finds_caller(const mcontext_t *cpu, size_t step) {
    if (step == 0) {
        caller.resumes_at = return_address(cpu);
        caller.stack = stack_pointer(cpu) + RETURN_ADDRESS_BYTES;
        for (size_t i = 0; i < COUNT(saved); i++) caller.registers[i] = SAVED(cpu, i);
    }
    bool found = false;
    _Unwind_Backtrace(find_caller, &found);
    return found;
}

#endif

/* What a hardware shadow stack checks: each `ret` goes to where the matching `call` left off. */
static void check_shadow_stack(const mcontext_t *cpu, size_t step) {
#ifdef __x86_64__
    static uintptr_t shadow[64];
    static size_t depth;
    static bool has_called;
    if (step == 0) depth = 0, has_called = true;
    if (has_called) {
        CHECK(depth < COUNT(shadow));
        shadow[depth++] = return_address(cpu);
    }
    const uint8_t *code = (const uint8_t *)program_counter(cpu);
    while (*code >> 4 == 4 || *code == 0x66 || *code == 0x67 || *code == 0xf3) code++;
    has_called = code[0] == 0xe8 || (code[0] == 0xff && (code[1] >> 3 & 7) == 2);
    if (code[0] == 0xc3) CHECK(depth > 0 && shadow[--depth] == return_address(cpu));
#else
    (void)cpu, (void)step;
#endif
}

/* The linker's AArch64 stubs for calls into libc have no unwind tables, and touch only x16 and x17.
 */
static bool is_in_linker_stub(const mcontext_t *cpu) {
#ifdef __aarch64__
    const uint32_t *code = (const uint32_t *)program_counter(cpu);
    for (size_t i = 0; i < 4; i++)
        if (code[i] == 0xd61f0220) return true; /* br x17 */
#endif
    return (void)cpu, false;
}

static bool unwind(const mcontext_t *cpu, size_t step) {
    check_shadow_stack(cpu, step);
    CHECK_THAT(finds_caller(cpu, step) || is_in_linker_stub(cpu),
               "the caller is lost at step %zu, at %#zx", step, program_counter(cpu));
    return step < unless_quick(20000, 2000);
}

#else
#define unwind NULL
#endif

enum { LONGEST = 200 };
static uint64_t r, u, v;

static void allocate_buffers(void) {
    r = (uint64_t)new_operand(2 * LONGEST, ZERO);
    u = (uint64_t)new_operand(LONGEST, RANDOM);
    v = (uint64_t)new_operand(LONGEST, RANDOM);
}

/* The school method has a kernel for each shape up to 16 by 2 and 8 by 8, for balanced ones up to
 * 11, for each square up to 16, and beyond those for each length modulo 8. */
TEST(every_kernel_of_the_school_method) {
    allocate_buffers();
    for (uint64_t n = 1; n <= 25; n += options.quick ? 4 : 1) {
        for (uint64_t vn = 1; vn <= (n <= 8 ? 8 : 3); vn++) {
            note("%zu by %zu limbs", n, vn);
            step_through(CALL(bigmul_mpn_mul, r, u, n, v, vn), unwind);
        }
        note("%zu limbs", n);
        if (n > 16) step_through(CALL(bigmul_mpn_mul, r, u, n, v, 9), unwind);
        step_through(CALL(bigmul_mpn_sqr, r, u, n), unwind);
        if (n > 16) continue;
        step_through(CALL(bigmul_mpn_mul_n, r, u, v, n), unwind);
        step_through(CALL(bigmul_mpn_mullo_n, r, u, v, n), unwind);
        step_through(CALL(bigmul_mpn_mulhi_n, r, u, v, n), unwind);
    }
}

TEST(the_way_round_an_overlap) {
    allocate_buffers();
    step_through(CALL(bigmul_mpn_mul, r, u, 12, r, 2), unwind);
    step_through(CALL(bigmul_mpn_mul, r, u, 12, r + 8 * 12, 3), unwind);
    step_through(CALL(bigmul_mpn_sqr, r, r + 8 * 33, 17), unwind);
}

TEST(the_linear_kernels) {
    allocate_buffers();
    for (uint64_t n = 15; n < 100; n += 80) {
        step_through(CALL(bigmul_mpn_mul_1, r, u, n, LIMB_MAX), unwind);
        step_through(CALL(bigmul_mpn_addmul_1, r, u, n, LIMB_MAX), unwind);
        step_through(CALL(bigmul_mpn_submul_1, r, u, n, LIMB_MAX), unwind);
        step_through(CALL(bigmul_mpn_add_n, r, u, v, n), unwind);
        step_through(CALL(bigmul_mpn_sub_n, r, u, v, n), unwind);
        step_through(CALL(bigmul_mpn_add, r, u, n, v, 7), unwind);
        step_through(CALL(bigmul_mpn_lshift, r, u, n, 5), unwind);
        step_through(CALL(bigmul_mpn_divrem_1, r, 0, u, n / 3, 10), unwind);
        step_through(CALL(bigmul_mpn_mod_1, u, n, LIMB_MAX), unwind);
    }
}

TEST(division_roots_text_and_moduli) {
    allocate_buffers();
    *(limb *)v |= 1;
    for (uint64_t n = 2; n <= unless_quick(9, 2); n += n / 2 + 1) {
        note("%zu limbs", n);
        step_through(CALL(bigmul_divrem, r, r + 16 * n, u, 2 * n, v, n), unwind);
        step_through(CALL(bigmul_mpn_sqrtrem, r, r + 8 * n, u, n), unwind);
        step_through(CALL(bigmul_divexact, r, u, 2 * n, v, n), unwind);
        step_through(CALL(bigmul_gcd, r, u, n / 2, v, n / 2), unwind);
        step_through(CALL(bigmul_to_text, r, 20 * n + 1, 10, u, n), unwind);
        bigmul_modulus *modulus;
        CHECK_EQUAL(bigmul_modulus_new(&modulus, (limb *)v, n), BIGMUL_OK);
        step_through(CALL(bigmul_modulus_mul, r, u, u + 8, (uint64_t)modulus), unwind);
        step_through(CALL(bigmul_modulus_mul, r, u, u, (uint64_t)modulus), unwind);
        CHECK_EQUAL(bigmul_residue_from((limb *)r, (limb *)u, n, modulus), BIGMUL_OK);
        step_through(CALL(bigmul_residue_add, r, r, r, (uint64_t)modulus), unwind);
        step_through(CALL(bigmul_residue_mul, r, r, r, (uint64_t)modulus), unwind);
        bigmul_modulus_free(modulus);
    }
}

/* Montgomery's reduction has a kernel for each length up to 12, and then goes in strips. */
TEST(every_kernel_of_a_modular_power) {
    allocate_buffers();
    *(limb *)v |= 1;
    for (uint64_t n = 2; n <= unless_quick(13, 2); n++) {
        note("%zu limbs", n);
        bigmul_modulus *modulus;
        limb exponent = 16;
        CHECK_EQUAL(bigmul_modulus_new(&modulus, (limb *)v, n), BIGMUL_OK);
        step_through(CALL(bigmul_modulus_pow, r, u, 1, (uint64_t)&exponent, 1, (uint64_t)modulus),
                     unwind);
        bigmul_modulus_free(modulus);
    }
}

/* These reach the rest of the inline assembly, and the vector kernels. */
TEST(the_start_of_every_algorithm) {
    allocate_buffers();
    for (int algorithm = 0; algorithm < algorithm_count(); algorithm++) {
        note("%s", bigmul_algorithm_name(algorithm));
        if (is_selected(algorithm))
            step_through(CALL(bigmul_mul_with, algorithm, r, u, 48, v, 48), unwind);
    }
}
