// The macros that `mod.rs` lists, for Linux and the other Unix systems. Each instruction that moves
// rsp is followed at once by its `.cfi` line.

// Several kernels may share one object file.
.ifndef .Lbigmul_convention_macros
.set .Lbigmul_convention_macros, 1

.set .Lred_zone, 0

.macro open_kernel
    .cfi_startproc
    .p2align 6
8:
    .set .Lin_prologue, 1
.endm

.macro close_kernel
    .cfi_endproc
.endm

.macro save register
    .if !.Lin_prologue
        .error "a push after end_prologue, which Windows could not unwind"
    .endif
    push \register
    .cfi_adjust_cfa_offset 8
    .cfi_rel_offset \register, 0
.endm

.macro push_bounds registers:vararg
    .irp register, \registers
        push \register
        .cfi_adjust_cfa_offset 8
    .endr
.endm

.macro end_prologue
    .set .Lin_prologue, 0
.endm

.macro enter_red_zone
    end_prologue
.endm

.macro leave_red_zone
.endm

.macro drop_bounds count
    add rsp, 8 * \count
    .cfi_adjust_cfa_offset -8 * \count
.endm

.macro restore register
    pop \register
    .cfi_adjust_cfa_offset -8
    .cfi_restore \register
.endm

.macro return
    .if .Lin_prologue
        .error "this kernel lacks end_prologue, which Windows needs"
    .endif
    ret
.endm

.macro jump_swapped kernel
    xchg rsi, rcx
    jmp \kernel
.endm

// `on_copies` takes the kernel's arguments, and the kernel itself to call again.
.macro hand_over on_copies
9:  lea r9, [rip + 8b]
    jmp \on_copies
.endm

.endif
