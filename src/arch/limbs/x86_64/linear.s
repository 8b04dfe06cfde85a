// Rows, sums and differences, as assembler macros. `linear.rs` instantiates them.
//
// A kernel does `odd` limbs, from 1 to 8, in straight-line code. If it `loops`, it then does rcx
// groups of 8. None saves a register or branches on a limb.

// Several kernels may share one object file.
.ifndef .Lbigmul_linear_macros
.set .Lbigmul_linear_macros, 1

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

// Takes any length in rcx. `epilogue` ends the kernel for a length below 1.
.macro by_length kernel, variant, epilogue=return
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
    \epilogue
.endm

// A row takes its output in rdi, its operand in rsi and its factor in rdx.
.macro swap_length_and_factor
    mov rax, rdx
    mov rdx, rcx
    mov rcx, rax
.endm

// Limb .Lat of a row. The limb before it is stored only once this one is read, so the output may
// start one limb above the operand. In a row that `adds`, the overflow flag joins the halves of the
// limb products, and the carry flag adds the old output.
.macro row_limb adds, low, high, low_before, high_before
    mulx \high, \low, [rsi + 8 * .Lat]
    .if .Lat
        mov [rdi + 8 * .Lat - 8], \low_before
        .if \adds
            adox \low, \high_before
        .else
            adcx \low, \high_before
        .endif
    .endif
    .if \adds
        adcx \low, [rdi + 8 * .Lat]
    .endif
    .set .Lat, .Lat + 1
.endm

// The registers alternate, so that the last limb's halves are r8 and rax. A high half is at most
// B − 2, so the overflow chain can end in it.
.macro row_limbs adds, count
    .if \count % 2
        row_limb \adds, r8, rax, r9, r10
    .endif
    .rept \count / 2
        row_limb \adds, r9, r10, r8, rax
        row_limb \adds, r8, rax, r9, r10
    .endr
    .if \adds
        adox rax, r11
    .endif
.endm

.macro linear_row adds, odd, loops
    xor r11d, r11d
    .set .Lat, 0
    row_limbs \adds, \odd
    .if \loops
        .p2align 4
2:      row_limbs \adds, 8
        lea rsi, [rsi + 64]
        lea rdi, [rdi + 64]
        // This keeps the carry flag and clears the overflow flag.
        dec rcx
        jnz 2b
    .endif
    mov [rdi + 8 * \odd - 8], r8
    adc rax, 0
    return
.endm

// No instruction subtracts on one flag alone, and complementing each limb for `adcx` takes a seventh
// longer on Zen 4. So a subtracting row goes in blocks of up to 4 limbs: first their products are
// joined on the overflow flag, and then they are subtracted, which spoils that flag. A block's last
// limb waits in r10 until the next block has read its first. rsi is .Lskew bytes too high.
.macro block_product low, high, high_before
    mulx \high, \low, [rsi + 8 * .Lat - .Lskew]
    .if .Lat == .Lfirst && .Lat
        mov [rdi + 8 * .Lat - 8], r10
    .endif
    .if .Lat
        adox \low, \high_before
    .endif
    .set .Lat, .Lat + 1
.endm

.macro subtracted_block in_memory, count
    .set .Lfirst, .Lat
    .if \count > 3
        block_product r8, rcx, rax
    .endif
    .if \count > 2
        block_product r9, rax, rcx
    .endif
    .if \count > 1
        block_product r10, rcx, rax
    .endif
    block_product r11, rax, rcx
    .if .Lat > 1
        mov ecx, 0
        adox rax, rcx
    .endif
    .set .Lplace, .Lat - 4
    .irp low, r8, r9, r10
        .if .Lplace >= .Lfirst && \in_memory
            sbb [rdi + 8 * .Lplace], \low
        .elseif .Lplace >= .Lfirst
            mov rcx, [rdi + 8 * .Lplace]
            sbb rcx, \low
            mov [rdi + 8 * .Lplace], rcx
        .endif
        .set .Lplace, .Lplace + 1
    .endr
    mov r10, [rdi + 8 * .Lplace]
    sbb r10, r11
.endm

// This keeps the carry flag, and no address is so near 2^63 that it could overflow.
.macro clear_overflow
    inc rsi
    .set .Lskew, .Lskew + 1
.endm

.macro return_from_red_zone
    leave_red_zone
    return
.endm

// The blocks take rcx, so the count of groups waits in the red zone.
.macro subtracted_row in_memory, odd, loops
    .if \loops
        mov [rsp + .Lred_zone - 8], rcx
    .endif
    xor eax, eax
    .set .Lat, 0
    .set .Lskew, 0
    subtracted_block \in_memory, ((\odd-1)%4+1)
    .if \odd > 4
        clear_overflow
        subtracted_block \in_memory, 4
    .endif
    .if \loops
        clear_overflow
        .p2align 4
2:      subtracted_block \in_memory, 4
        clear_overflow
        subtracted_block \in_memory, 4
        lea rsi, [rsi + 63]
        lea rdi, [rdi + 64]
        dec qword ptr [rsp + .Lred_zone - 8]
        jnz 2b
    .endif
    mov [rdi + 8 * \odd - 8], r10
    adc rax, 0
    return_from_red_zone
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
