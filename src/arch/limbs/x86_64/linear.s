// Rows, sums and differences, as assembler macros. `linear.rs` instantiates them.
//
// A kernel does `odd` limbs, from 1 to 8, in straight-line code. If it `loops`, it then does rcx
// groups of 8. None touches the stack or branches on a limb.

// Several kernels may share one object file.
.ifndef .Lbigmul_linear_macros
.set .Lbigmul_linear_macros, 1

// The values of `Effect`.
.set .Lwrite, 0
.set .Ladd, 1
.set .Lsubtract, 2

// Goes to a copy of the macro `kernel` for the length in `register`, from 1 to 8. These branches
// take a few cycles less than a jump through a table.
.macro by_odd_limbs register, kernel, variant, loops
    cmp \register, 4
    ja 35f
    je 34f
    cmp \register, 2
    ja 33f
    je 32f
    \kernel \variant, 1, \loops
    .irp odd, 2, 3, 4
        .p2align 5
3\odd:  \kernel \variant, \odd, \loops
    .endr
    .p2align 5
35: cmp \register, 7
    ja 38f
    je 37f
    cmp \register, 5
    ja 36f
    \kernel \variant, 5, \loops
    .irp odd, 6, 7, 8
        .p2align 5
3\odd:  \kernel \variant, \odd, \loops
    .endr
.endm

// Takes any length in rcx.
.macro by_length kernel, variant
    end_prologue
    lea rax, [rcx - 1]
    cmp rax, 8
    jae 4f
    by_odd_limbs ecx, \kernel, \variant, 0
    .p2align 5
4:  mov rcx, rax
    and eax, 7
    inc eax
    sar rcx, 3
    js 5f
    by_odd_limbs eax, \kernel, \variant, 1
5:  xor eax, eax
    return
.endm

// Limb .Lat of a row. The limb before it is stored only once this one is read, so the output may
// start one limb above the operand. The overflow flag joins the halves of the limb products, and
// the carry flag adds the old output. To subtract, out − x = out + !x + 1, where no carry means a
// borrow.
.macro row_limb effect, low, high, low_before, high_before
    mulx \high, \low, [rsi + 8 * .Lat]
    .if .Lat
        mov [rdi + 8 * .Lat - 8], \low_before
        .if \effect == .Lwrite
            adcx \low, \high_before
        .else
            adox \low, \high_before
        .endif
    .endif
    .if \effect == .Lsubtract
        not \low
    .endif
    .if \effect != .Lwrite
        adcx \low, [rdi + 8 * .Lat]
    .endif
    .set .Lat, .Lat + 1
.endm

// The registers alternate, so that the last limb's halves are r8 and rax. A high half is at most
// B − 2, so the overflow chain can end in it.
.macro row_limbs effect, count
    .if \count % 2
        row_limb \effect, r8, rax, r9, r10
    .endif
    .rept \count / 2
        row_limb \effect, r9, r10, r8, rax
        row_limb \effect, r8, rax, r9, r10
    .endr
    .if \effect != .Lwrite
        adox rax, r11
    .endif
.endm

// Takes the output in rdi, the operand in rsi and the factor in rdx.
.macro linear_row effect, odd, loops
    xor r11d, r11d
    .if \effect == .Lsubtract
        stc
    .endif
    .set .Lat, 0
    row_limbs \effect, \odd
    .if \loops
        .p2align 4
2:      row_limbs \effect, 8
        lea rsi, [rsi + 64]
        lea rdi, [rdi + 64]
        // This keeps the carry flag and clears the overflow flag.
        dec rcx
        jnz 2b
    .endif
    mov [rdi + 8 * \odd - 8], r8
    .if \effect == .Lsubtract
        sbb rax, -1
    .else
        adc rax, 0
    .endif
    return
.endm

// At most 4 limbs of a sum from .Lat on, which are all read before any is written.
.macro sum_group instruction, count
    .set .Lfirst, .Lat
    .irp register, r8, r9, r10, r11
        .if .Lat < .Lfirst + \count
            mov \register, [rsi + 8 * .Lat]
            \instruction \register, [rdx + 8 * .Lat]
            .set .Lat, .Lat + 1
        .endif
    .endr
    .irp register, r8, r9, r10, r11
        .if .Lfirst < .Lat
            mov [rdi + 8 * .Lfirst], \register
            .set .Lfirst, .Lfirst + 1
        .endif
    .endr
.endm

// Takes the output in rdi, and the operands in rsi and rdx.
.macro linear_sum instruction, odd, loops
    xor eax, eax
    .set .Lat, 0
    .if \odd > 4
        sum_group \instruction, 4
    .endif
    sum_group \instruction, ((\odd-1)%4+1)
    .if \loops
        .p2align 4
2:      sum_group \instruction, 4
        sum_group \instruction, 4
        lea rsi, [rsi + 64]
        lea rdx, [rdx + 64]
        lea rdi, [rdi + 64]
        dec rcx
        jnz 2b
    .endif
    setc al
    return
.endm

.endif
