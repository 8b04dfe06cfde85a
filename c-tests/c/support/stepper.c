#include "stepper.h"

#ifndef _WIN32
#include <signal.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

#if defined __x86_64__ || defined __aarch64__

static uint64_t trace;

static void record(uint64_t word) {
    trace = (trace ^ word) * 0x9e3779b97f4a7c15;
    trace ^= trace >> 32;
}

/* Each architecture makes the next instruction trap, and records the registers of an address. */
#ifdef __x86_64__

enum { TRAP_FLAG = 0x100, RSP = 4, RSI = 6, RDI = 7 };

/* `numbered` takes a register's number in an instruction. */
#ifdef _WIN32
#define FLAGS(cpu) (cpu)->EFlags

uintptr_t program_counter(const mcontext_t *cpu) {
    return cpu->Rip;
}
static uint64_t numbered(const mcontext_t *cpu, unsigned number) {
    return ((const uint64_t *)cpu)[offsetof(CONTEXT, Rax) / sizeof cpu->Rax + number];
}
#else
#define FLAGS(cpu) (cpu)->gregs[REG_EFL]

uintptr_t program_counter(const mcontext_t *cpu) {
    return cpu->gregs[REG_RIP];
}
static uint64_t numbered(const mcontext_t *cpu, unsigned number) {
    static const int places[16] = {REG_RAX, REG_RCX, REG_RDX, REG_RBX, REG_RSP, REG_RBP,
                                   REG_RSI, REG_RDI, REG_R8,  REG_R9,  REG_R10, REG_R11,
                                   REG_R12, REG_R13, REG_R14, REG_R15};
    return cpu->gregs[places[number]];
}
#endif

uintptr_t stack_pointer(const mcontext_t *cpu) {
    return numbered(cpu, RSP);
}
uintptr_t return_address(const mcontext_t *cpu) {
    return *(uintptr_t *)stack_pointer(cpu);
}

static void start_trapping(void (*function)(void)) {
    (void)function;
    __asm__ volatile("int3");
}
static void stop_trapping(mcontext_t *cpu) {
    FLAGS(cpu) &= ~TRAP_FLAG;
}
static void trap_next(mcontext_t *cpu) {
    FLAGS(cpu) |= TRAP_FLAG;
}

static bool within(unsigned value, unsigned first, unsigned last) {
    return first <= value && value <= last;
}

/* Whether a ModRM byte follows that may name memory. That of `lea` or a long `nop` does not. */
static bool may_address(unsigned map, unsigned opcode) {
    if (map == 0)
        return opcode < 0x40 ? opcode % 8 < 4
                             : opcode == 0x63 || opcode == 0x69 || opcode == 0x6b ||
                                   (within(opcode, 0x80, 0x8f) && opcode != 0x8d) ||
                                   opcode / 2 == 0xc0 / 2 || opcode / 2 == 0xc6 / 2 ||
                                   within(opcode, 0xd0, 0xdf) || (opcode & 0xf6) == 0xf6;
    return map > 1 || !(opcode == 0x1e || opcode == 0x1f || opcode == 0x77 ||
                        within(opcode, 0x80, 0x8f) || within(opcode, 0xc8, 0xcf));
}

static void record_address(const mcontext_t *cpu) {
    const uint8_t *code = (const uint8_t *)program_counter(cpu);
    while (within(*code, 0x64, 0x67) || within(*code, 0xf0, 0xf3) || (*code & 0xe7) == 0x26) code++;
    /* Bit 0 extends the base register and bit 1 the index, as in a REX prefix. */
    unsigned extension = within(*code, 0x40, 0x4f) ? *code++ : 0, map = 0;
    if (*code == 0xc5) {
        map = 1, code += 2;
    } else if (*code == 0xc4 || *code == 0x62) {
        extension = ~code[1] >> 5 & 3, map = code[1] & 7, code += *code == 0x62 ? 4 : 3;
    } else if (*code == 0x0f) {
        map = code[1] == 0x38 ? 2 : code[1] == 0x3a ? 3 : 1, code += map == 1 ? 1 : 2;
    }
    unsigned opcode = code[0];
    CHECK_THAT(map != 2 || !(within(opcode, 0x90, 0x93) || within(opcode, 0xa0, 0xa3)),
               "a gather or scatter has addresses that this test cannot see");
    if (map == 0 && within(opcode, 0xa4, 0xaf) && opcode / 2 != 0xa8 / 2) /* a string instruction */
        record(numbered(cpu, RSI)), record(numbered(cpu, RDI));
    if (!may_address(map, opcode) || code[1] >> 6 == 3) return;
    unsigned base = code[1] & 7;
    if (base == 4) {
        unsigned index = (code[2] >> 3 & 7) | (extension & 2) << 2;
        if (index != 4) record(numbered(cpu, index));
        base = code[2] & 7;
    }
    if (base != 5 || code[1] >> 6 != 0) record(numbered(cpu, base | (extension & 1) << 3));
}

#else

uintptr_t program_counter(const mcontext_t *cpu) {
    return cpu->pc;
}
uintptr_t stack_pointer(const mcontext_t *cpu) {
    return cpu->sp;
}
uintptr_t return_address(const mcontext_t *cpu) {
    return cpu->regs[30];
}

/* A program cannot set a trap flag here, so both possible successors become breakpoints. */
static struct { uint32_t *place, original; } breakpoints[2];
static size_t breakpoint_count;

static void overwrite(uint32_t *place, uint32_t instruction) {
    *place = instruction;
    __builtin___clear_cache((char *)place, (char *)(place + 1));
}

static void set_breakpoints(uint32_t *first, uint32_t *second) {
    uint32_t *places[2] = {first, second};
    size_t count = first == second ? 1 : 2, page = getpagesize();
    for (size_t i = 0; i < count; i++)
        if (mprotect((void *)((uintptr_t)places[i] & -page), page,
                     PROT_READ | PROT_WRITE | PROT_EXEC) != 0)
            skip("code cannot be made writable");
    for (breakpoint_count = 0; breakpoint_count < count; breakpoint_count++) {
        uint32_t *place = breakpoints[breakpoint_count].place = places[breakpoint_count];
        breakpoints[breakpoint_count].original = *place;
        overwrite(place, 0xd4200000); /* brk #0 */
    }
}

static void start_trapping(void (*function)(void)) {
    set_breakpoints((uint32_t *)function, (uint32_t *)function);
}

static void stop_trapping(mcontext_t *cpu) {
    (void)cpu;
    for (; breakpoint_count > 0; breakpoint_count--)
        overwrite(breakpoints[breakpoint_count - 1].place,
                  breakpoints[breakpoint_count - 1].original);
}

static void trap_next(mcontext_t *cpu) {
    uint32_t *here = (uint32_t *)cpu->pc, code = *here, *next = here + 1, *target = next;
    if ((code & 0x7c000000) == 0x14000000) /* b, bl */
        next = target = here + ((int32_t)(code << 6) >> 6);
    else if ((code & 0xfe000000) == 0xd6000000) /* br, blr, ret */
        next = target = (uint32_t *)cpu->regs[code >> 5 & 31];
    else if ((code & 0xff000000) == 0x54000000 || (code & 0x7e000000) == 0x34000000) /* b.cc, cbz */
        target = here + ((int32_t)(code << 8) >> 13);
    else if ((code & 0x7e000000) == 0x36000000) /* tbz */
        target = here + ((int32_t)(code << 13) >> 18);
    set_breakpoints(next, target);
}

static void record_address(const mcontext_t *cpu) {
    uint32_t code = *(uint32_t *)cpu->pc, base = code >> 5 & 31, index = code >> 16 & 31;
    bool loads_or_stores = (code & 0x0a000000) == 0x08000000;
    bool is_literal = (code & 0x3b000000) == 0x18000000;
    if (loads_or_stores && !is_literal && base != 31) record(cpu->regs[base]);
    if ((code & 0x3b200c00) == 0x38200800 && index != 31) record(cpu->regs[index]);
}

#endif

static struct {
    uintptr_t entry, exit;
    size_t steps;
    bool (*observe)(const mcontext_t *, size_t);
} stepping;

static void take_step(mcontext_t *cpu) {
    stop_trapping(cpu);
    uintptr_t here = program_counter(cpu);
    if (stepping.steps == 0 && here == stepping.entry) stepping.exit = return_address(cpu);
    if (stepping.exit == 0 || (here != stepping.exit && stepping.observe(cpu, stepping.steps++)))
        trap_next(cpu);
}

#ifdef _WIN32
static LONG on_trap(EXCEPTION_POINTERS *trap) {
    DWORD code = trap->ExceptionRecord->ExceptionCode;
    if (code != EXCEPTION_BREAKPOINT && code != EXCEPTION_SINGLE_STEP)
        return EXCEPTION_CONTINUE_SEARCH;
    trap->ContextRecord->Rip += code == EXCEPTION_BREAKPOINT;
    take_step(trap->ContextRecord);
    return EXCEPTION_CONTINUE_EXECUTION;
}

static void catch_traps(void) {
    static void *handler;
    if (!handler) handler = AddVectoredExceptionHandler(true, on_trap);
}
#else
#ifdef __x86_64__
__attribute__((force_align_arg_pointer)) /* qemu 7.2 misaligns the stack of a signal handler */
#endif
static void on_trap(int signal, siginfo_t *info, void *context) {
    (void)signal, (void)info;
    take_step(&((ucontext_t *)context)->uc_mcontext);
}

static void catch_traps(void) {
    sigaction(SIGTRAP, &(struct sigaction){.sa_sigaction = on_trap, .sa_flags = SA_SIGINFO}, NULL);
}
#endif

__attribute__((noinline)) static void make(const call *call) {
    const uint64_t *a = call->arguments;
    ((void (*)(uint64_t, uint64_t, uint64_t, uint64_t, uint64_t, uint64_t))call->function)(
        a[0], a[1], a[2], a[3], a[4], a[5]);
}

void step_through(call call, bool (*observe)(const mcontext_t *, size_t)) {
#ifdef __SANITIZE_ADDRESS__
    skip("AddressSanitizer adds code and frames of its own");
#endif
    make(&call);
    catch_traps();
    stepping = (typeof(stepping)){.entry = (uintptr_t)call.function, .observe = observe};
    start_trapping(call.function);
    make(&call);
    CHECK_THAT(((volatile typeof(stepping) *)&stepping)->steps > 0, "no instruction trapped");
}

static bool record_step(const mcontext_t *cpu, size_t step) {
    if (step == 0) trace = 0;
    record(program_counter(cpu)), record(stack_pointer(cpu)), record_address(cpu);
    return true;
}

bool is_constant_time(call call, limb *u, size_t un, limb *v, size_t vn) {
    /* No carries, the longest carries, and ordinary ones. */
    static const kind kinds[] = {ZERO, ALL_ONES, RANDOM, LONG_RUNS, EDGE_LIMBS, SINGLE_BIT};
    uint64_t first = 0;
    for (size_t i = 0; i < unless_quick(COUNT(kinds), 3); i++) {
        fill(u, un, kinds[i]), fill(v, vn, kinds[i]);
        step_through(call, record_step);
        uint64_t latest = *(volatile uint64_t *)&trace;
        if (i == 0) first = latest;
        if (latest != first) return false;
    }
    return true;
}

#else

void step_through(call call, bool (*observe)(const mcontext_t *, size_t)) {
    (void)call, (void)observe;
    skip("no single steps on this architecture");
}

bool is_constant_time(call call, limb *u, size_t un, limb *v, size_t vn) {
    (void)u, (void)un, (void)v, (void)vn;
    step_through(call, NULL);
    return false;
}

#endif
