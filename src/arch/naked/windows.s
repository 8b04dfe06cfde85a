// The macros that `mod.rs` lists, for Windows. There the caller also keeps rdi and rsi, arguments
// come in rcx, rdx, r8, r9 and then on the stack, and nothing below rsp is safe. The `.seh` lines
// describe only the prologue: the system knows an epilogue by its instructions. No frame comes near
// the size of a page, so none needs a probe.

// Several kernels may share one object file.
.ifndef .Lbigmul_convention_macros
.set .Lbigmul_convention_macros, 1

.set .Lred_zone, 120

// The bytes that a caller leaves free above the return address.
.set .Lhome_space, 32

.macro open_frame
.Lbigmul_frame\@:
    .seh_proc .Lbigmul_frame\@
.endm

// A kernel with fewer than five arguments reads some word of its caller's frame, and ignores it.
.macro open_kernel
    .p2align 6
8:
    open_frame
    save rdi
    save rsi
    mov rdi, rcx
    mov rsi, rdx
    mov rdx, r8
    mov rcx, r9
    mov r8, [rsp + 24 + .Lhome_space]
.endm

// Kernels share a section, and the next one should not have to run through its padding.
.macro close_kernel
    .seh_endproc
    .p2align 6
.endm

.macro save register
    push \register
    .seh_pushreg \register
.endm

.macro push_bounds registers:vararg
    .irp register, \registers
        push \register
        .seh_stackalloc 8
    .endr
.endm

.macro end_prologue
    .seh_endprologue
.endm

.macro end_prologue_with bytes
    sub rsp, \bytes
    .seh_stackalloc \bytes
    end_prologue
.endm

.macro enter_red_zone
    end_prologue_with .Lred_zone
.endm

.macro leave_red_zone
    add rsp, .Lred_zone
.endm

.macro drop_bounds count
    add rsp, 8 * \count
.endm

.macro restore register
    pop \register
.endm

.macro return
    restore rsi
    restore rdi
    ret
.endm

// It passes no lengths, which the kernels that are reached this way know.
.macro jump_swapped kernel
    end_prologue
    mov rdx, rcx
    mov r9, rsi
    mov rcx, rdi
    restore rsi
    restore rdi
    jmp \kernel
.endm

// A sixth argument needs room on the stack, so this is a call, from a frame of its own. That frame
// starts with the two registers that `open_kernel` has pushed.
.macro hand_over on_copies
    .seh_endproc
9:
    open_frame
    .seh_pushreg rdi
    .seh_pushreg rsi
    end_prologue_with .Lhome_space+24
    lea rax, [rip + 8b]
    mov [rsp + .Lhome_space + 8], rax
    mov [rsp + .Lhome_space], r8
    mov r9, rcx
    mov r8, rdx
    mov rdx, rsi
    mov rcx, rdi
    call \on_copies
    add rsp, .Lhome_space + 24
    return
.endm

.endif
