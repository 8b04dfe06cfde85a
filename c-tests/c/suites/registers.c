/* The registers that a callee must preserve come back as they went in. */
#include "harness.h"

/* Calls `function` with canaries in those registers. Returns 0 if all survive. */
uint64_t call_with_canaries(void (*function)(void), const uint64_t arguments[6]);

/* The assembler's macros for both x86-64 conventions, which differ in their registers. */
#define CANARY_MACROS(registers)                           \
    ".macro each_saved action\n"                           \
    "  .set canary, 0x5a5a0000\n"                          \
    "  .irp r, " registers "\n"                            \
    "    .set canary, canary + 1\n"                        \
    "    \\action %\\r\n"                                  \
    "  .endr\n"                                            \
    ".endm\n"                                              \
    ".macro plant r; push \\r; mov $-canary, \\r; .endm\n" \
    ".macro inspect r; add $canary, \\r; or \\r, %rax; .endm\n"

#ifdef _WIN32
/* The frame holds the callee's home space, two arguments, and the caller's xmm6 to xmm15. */
__asm__(".text\n"
        CANARY_MACROS("rbx, rbp, rsi, rdi, r12, r13, r14, r15")
        "call_with_canaries:\n"
        "  each_saved plant\n"
        "  sub $216, %rsp\n"
        "  .irp n, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15\n"
        "    movaps %xmm\\n, 16 * (\\n - 3)(%rsp)\n"
        "    mov $-canary * \\n, %rax; movq %rax, %xmm\\n; punpcklqdq %xmm\\n, %xmm\\n\n"
        "  .endr\n"
        "  mov %rcx, %rax; mov %rdx, %r10\n"
        "  movups 32(%r10), %xmm0; movups %xmm0, 32(%rsp)\n"
        "  mov (%r10), %rcx; mov 8(%r10), %rdx; mov 16(%r10), %r8; mov 24(%r10), %r9\n"
        "  call *%rax\n"
        "  pushf; pop %rax; and $0x400, %eax\n" /* the direction flag must be clear */
        "  each_saved inspect\n"
        "  .irp n, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15\n"
        "    movups %xmm\\n, (%rsp); mov $-canary * \\n, %rcx\n"
        "    xor %rcx, (%rsp); xor %rcx, 8(%rsp); or (%rsp), %rax; or 8(%rsp), %rax\n"
        "    movaps 16 * (\\n - 3)(%rsp), %xmm\\n\n"
        "  .endr\n"
        "  add $216, %rsp\n"
        "  pop %r15; pop %r14; pop %r13; pop %r12; pop %rdi; pop %rsi; pop %rbp; pop %rbx\n"
        "  ret\n");

/* Each changes one register that System V would let it, or half of one. */
void clobber_rsi(void), clobber_rdi(void), clobber_xmm6(void), clobber_top_of_xmm15(void);
__asm__("clobber_rsi: inc %rsi; ret\n"
        "clobber_rdi: inc %rdi; ret\n"
        "clobber_xmm6: xorps %xmm6, %xmm6; ret\n"
        "clobber_top_of_xmm15: movq %xmm15, %xmm15; ret\n");

TEST(the_canaries_show_a_clobber) {
    void (*clobbers[])(void) = {clobber_rsi, clobber_rdi, clobber_xmm6, clobber_top_of_xmm15};
    for (size_t i = 0; i < COUNT(clobbers); i++)
        CHECK(call_with_canaries(clobbers[i], (uint64_t[6]){0}) != 0);
}
#elif defined __x86_64__
__asm__(".pushsection .text\n"
        CANARY_MACROS("rbx, rbp, r12, r13, r14, r15")
        "call_with_canaries:\n"
        "  each_saved plant\n"
        "  sub $8, %rsp\n"
        "  mov %rdi, %rax; mov %rsi, %r10\n"
        "  mov (%r10), %rdi; mov 8(%r10), %rsi; mov 16(%r10), %rdx\n"
        "  mov 24(%r10), %rcx; mov 32(%r10), %r8; mov 40(%r10), %r9\n"
        "  call *%rax\n"
        "  pushf; pop %rax; and $0x400, %eax\n" /* the direction flag must be clear */
        "  each_saved inspect\n"
        "  add $8, %rsp\n"
        "  pop %r15; pop %r14; pop %r13; pop %r12; pop %rbp; pop %rbx\n"
        "  ret\n"
        ".popsection\n");
#elif defined __aarch64__
__asm__(".pushsection .text\n"
        ".balign 4\n"
        "call_with_canaries:\n"
        "  sub sp, sp, #160\n"
        "  str x30, [sp, #88]\n"
        "  .irp n, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29\n"
        "    str x\\n, [sp, #8 * (\\n - 19)]; mov x\\n, #100 * \\n\n"
        "  .endr\n"
        "  .irp n, 8, 9, 10, 11, 12, 13, 14, 15\n"
        "    str d\\n, [sp, #8 * (\\n + 4)]; mov x9, #100 * \\n; fmov d\\n, x9\n"
        "  .endr\n"
        "  mov x9, x0; mov x10, x1\n"
        "  ldp x0, x1, [x10]; ldp x2, x3, [x10, #16]; ldp x4, x5, [x10, #32]\n"
        "  blr x9\n"
        "  mov x0, #0\n"
        "  .irp n, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29\n"
        "    sub x9, x\\n, #100 * \\n; orr x0, x0, x9; ldr x\\n, [sp, #8 * (\\n - 19)]\n"
        "  .endr\n"
        "  .irp n, 8, 9, 10, 11, 12, 13, 14, 15\n"
        "    fmov x9, d\\n; sub x9, x9, #100 * \\n; orr x0, x0, x9\n"
        "    ldr d\\n, [sp, #8 * (\\n + 4)]\n"
        "  .endr\n"
        "  ldr x30, [sp, #88]\n"
        "  add sp, sp, #160\n"
        "  ret\n"
        ".popsection\n");
#else
uint64_t call_with_canaries(void (*function)(void), const uint64_t arguments[6]) {
    (void)function, (void)arguments;
    skip("no canaries for this architecture");
}
#endif

#define CHECK_PRESERVES(function, ...)                                                        \
    CHECK_THAT(call_with_canaries((void (*)(void))function, (uint64_t[6]){__VA_ARGS__}) == 0, \
               #function " clobbers a register")

static uint64_t r, u, v;

static void allocate_buffers(void) {
    r = (uint64_t)new_operand(2 * LARGE_LIMBS, ZERO);
    u = (uint64_t)new_operand(LARGE_LIMBS, RANDOM);
    v = (uint64_t)new_operand(LARGE_LIMBS, RANDOM);
}

HOST_TEST(every_kernel) {
    allocate_buffers();
    for (uint64_t n = 1; n <= unless_quick(LARGE_LIMBS, 1000); n += n < 40 ? 1 : n / 2) {
        note("%zu limbs", n);
        CHECK_PRESERVES(bigmul_mpn_mul_1, r, u, n, LIMB_MAX);
        CHECK_PRESERVES(bigmul_mpn_addmul_1, r, u, n, LIMB_MAX);
        CHECK_PRESERVES(bigmul_mpn_submul_1, r, u, n, LIMB_MAX);
        CHECK_PRESERVES(bigmul_mpn_add_n, r, u, v, n);
        CHECK_PRESERVES(bigmul_mpn_sub_n, r, u, v, n);
        CHECK_PRESERVES(bigmul_mpn_add, r, u, n, v, n / 2);
        CHECK_PRESERVES(bigmul_mpn_lshift, r, u, n, 5);
        CHECK_PRESERVES(bigmul_mpn_divrem_1, r, n % 3, u, n, LIMB_MAX / n);
        CHECK_PRESERVES(bigmul_mpn_mod_1, u, n, LIMB_MAX - n);
        CHECK_PRESERVES(bigmul_mpn_mul_n, r, u, v, n);
        CHECK_PRESERVES(bigmul_mpn_sqr, r, u, n);
        CHECK_PRESERVES(bigmul_mpn_mullo_n, r, u, v, n);
        CHECK_PRESERVES(bigmul_mpn_mulhi_n, r, u, v, n);
        CHECK_PRESERVES(bigmul_mulmod_bnm1, r, n, u, n, v, n);
        CHECK_PRESERVES(bigmul_mulmod_bnp1, r, n, u, n, v, n);
        for (uint64_t vn = 1; vn <= MIN(n, 40); vn++) {
            note("%zu x %zu limbs", n, vn);
            CHECK_PRESERVES(bigmul_mpn_mul, r, u, n, v, vn);
            CHECK_PRESERVES(bigmul_mul, r, u, vn, v, n);
        }
    }
}

TEST(the_way_round_an_overlap) {
    allocate_buffers();
    for (uint64_t n = 1; n <= 40; n++) {
        note("%zu limbs", n);
        CHECK_PRESERVES(bigmul_mpn_mul, r, u, n, r, MIN(n, 2));
        CHECK_PRESERVES(bigmul_mpn_mul, r, u, n, r + 8 * n, n);
        CHECK_PRESERVES(bigmul_mpn_sqr, r, r + 16 * (n - 1), n);
    }
}

TEST(division_roots_text_and_moduli) {
    allocate_buffers();
    *(limb *)v |= 1;
    for (uint64_t n = 1; n <= unless_quick(2000, 100); n += n < unless_quick(40, 18) ? 1 : n) {
        note("%zu limbs", n);
        size_t used;
        CHECK_PRESERVES(bigmul_divrem, r, r + 16 * n, u, 2 * n, v, n);
        CHECK_PRESERVES(bigmul_mpn_sqrtrem, r, r + 8 * n, u, n);
        CHECK_PRESERVES(bigmul_divexact, r, u, 2 * n, v, n);
        CHECK_PRESERVES(bigmul_invert, r, u, n, v, n);
        CHECK_PRESERVES(bigmul_to_text, r, 20 * n + 1, 10, u, n);
        CHECK_PRESERVES(bigmul_from_text, r + 24 * n, n, (uint64_t)&used, 10, r, strlen((char *)r));
        bigmul_modulus *modulus;
        CHECK_EQUAL(bigmul_modulus_new(&modulus, (limb *)v, n), BIGMUL_OK);
        CHECK_PRESERVES(bigmul_modulus_mul, r, u, u + 8, (uint64_t)modulus);
        CHECK_PRESERVES(bigmul_residue_from, r, u, n, (uint64_t)modulus);
        CHECK_PRESERVES(bigmul_residue_add, r, r, r, (uint64_t)modulus);
        CHECK_PRESERVES(bigmul_residue_mul, r, r, r, (uint64_t)modulus);
        CHECK_PRESERVES(bigmul_modulus_pow, r, u, n, (uint64_t) & (limb){0x2d5b}, 1,
                        (uint64_t)modulus);
        bigmul_modulus_free(modulus);
    }
}

HOST_TEST(every_algorithm) {
    allocate_buffers();
    for (int algorithm = 0; algorithm < algorithm_count(); algorithm++) {
        for (uint64_t n = MIN(longest_for(algorithm), LARGE_LIMBS); n > 0 && is_selected(algorithm);
             n /= 30) {
            note("%s, %zu limbs", bigmul_algorithm_name(algorithm), n);
            CHECK_PRESERVES(bigmul_mul_with, algorithm, r, u, n, v, n);
        }
    }
}
