// The school method with mulx, adcx and adox, as assembler macros. `basecase.rs` describes the
// window and the kernels; `adx.rs` instantiates them.
//
//   rdi        the product           rdx        the limb that this row multiplies by
//   rsi, rcx   the operands          rax, r8    halves of limb products
//   r15        the row, counted up to 0
//   r9, r10, r11, rbx, rbp, r12, r13, r14       the window, lowest limb first

// Several kernels may share one object file.
.ifndef .Lbigmul_adx_macros
.set .Lbigmul_adx_macros, 1

// Calls a macro with the window's registers after its other arguments.
.macro with_window name, arguments:vararg
    \name \arguments, r9, r10, r11, rbx, rbp, r12, r13, r14, none, none
.endm

.macro save register
    push \register
    .cfi_adjust_cfa_offset 8
    .cfi_rel_offset \register, 0
.endm

.macro restore register
    pop \register
    .cfi_adjust_cfa_offset -8
    .cfi_restore \register
.endm

// Saves the callee-saved registers of a window, and `leave_kernel` restores them.
.macro enter_kernel width
    .set .Lcolumn, 3
    .irp register, rbx, rbp, r12, r13, r14
        .if .Lcolumn < \width
            save \register
        .endif
        .set .Lcolumn, .Lcolumn + 1
    .endr
.endm

.macro leave_kernel width
    .set .Lcolumn, 7
    .irp register, r14, r13, r12, rbp, rbx
        .if .Lcolumn < \width
            restore \register
        .endif
        .set .Lcolumn, .Lcolumn - 1
    .endr
    ret
.endm

// One row: adds rdx × [source, width limbs] to the window, moves its lowest limb out to [out] and
// the rest down. Only `live` limbs of the window count: all, all but the top one, or none.
// `accumulate` also adds the old [out].
// The carry flag joins the halves of the limb products and the overflow flag adds the window.
// Nothing is lost: (B − 1)(B^w − 1) + (B^w − 1) + (B − 1) = B^(w + 1) − 1.
.macro row width, live, accumulate, source, out, lowest, rest:vararg
    .if \live && \live < \width
        clear_column \live, \lowest, \rest
    .else
        xor eax, eax
    .endif
    mulx r8, rax, [\source]
    .if \accumulate
        adcx rax, [\out]
    .endif
    .if \live
        adox rax, \lowest
    .endif
    mov [\out], rax
    .if \width == 1 && !\live && !\accumulate
        mov \lowest, r8
    .else
        columns 1, \width, \live, \source, r8, rax, \lowest, \rest
    .endif
.endm

// `high` holds the high half from the column before, and `below` has become free.
.macro columns column, width, live, source, high, spare, below, this, rest:vararg
    .if \column < \width
        mulx \spare, \below, [\source + 8 * (\column)]
        .if \column == \live
            // `this` is zero, and a high half is at most B − 2: the overflow chain ends here.
            adox \high, \this
        .endif
        adcx \below, \high
        .if \column < \live
            adox \below, \this
        .endif
        columns \column+1, \width, \live, \source, \spare, \high, \this, \rest
    .elseif \live < \width
        adc \high, 0
        mov \below, \high
    .else
        mov \below, 0
        adcx \high, \below
        adox \below, \high
    .endif
.endm

// Zeroes one limb of the window, and both flags.
.macro clear_column column, this, rest:vararg
    .if \column
        clear_column \column-1, \rest
    .else
        xor \this, \this
    .endif
.endm

// Stores the window at [out] and returns its top limb.
.macro flush width, out, this, rest:vararg
    mov [\out], \this
    .if \width > 1
        flush \width-1, \out+8, \rest
    .else
        mov rax, \this
    .endif
.endm

// Rows 1 to `rows` of a triangle: row i multiplies limb i of [source] by the i limbs below it.
.macro growing_rows rows, accumulate, source, out
    .set .Lrow, 1
    .rept \rows
        mov rdx, [\source + 8 * .Lrow]
        with_window row, .Lrow, (.Lrow-1), \accumulate, \source, \out+8*.Lrow
        .set .Lrow, .Lrow + 1
    .endr
.endm

// With one row, each limb is stored as soon as it is known. That also works in place.
.macro single_row column, len, high, spare
    mulx \spare, rcx, [rsi + 8 * (\column)]
    .if \column == 1
        add rcx, \high
    .elseif \column > 1
        adc rcx, \high
    .endif
    mov [rdi + 8 * (\column)], rcx
    .if \column + 1 < \len
        single_row \column+1, \len, \spare, \high
    .else
        .if \len > 1
            adc \spare, 0
        .endif
        mov [rdi + 8 * \len], \spare
    .endif
.endm

.macro fixed_product long, short
    mov rdx, [rcx]
    .if \short == 1
        // The high halves alternate, and the last must land in rax.
        .if \long % 2
            single_row 0, \long, r8, rax
        .else
            single_row 0, \long, rax, r8
        .endif
        ret
    .else
        enter_kernel \long
        with_window row, \long, 0, 0, rsi, rdi
        .set .Lrow, 1
        .rept \short - 1
            mov rdx, [rcx + 8 * .Lrow]
            with_window row, \long, \long, 0, rsi, rdi+8*.Lrow
            .set .Lrow, .Lrow + 1
        .endr
        with_window flush, \long, rdi+8*\short
        leave_kernel \long
    .endif
.endm

// Doubles one limb of a triangle, adds its half of a limb's square and stores it.
.macro diagonal_limb place, register
    .if (\place) % 2
        adcx \register, \register
        adox \register, rax
    .else
        mov rdx, [rsi + 4 * (\place)]
        mulx rax, r8, rdx
        adcx \register, \register
        adox \register, r8
    .endif
    mov [rdi + 8 * (\place)], \register
.endm

// The triangle's limbs below `len` are in memory, and the rest still in the window.
.macro diagonal_from place, len, this, rest:vararg
    .if \place < \len
        mov rcx, [rdi + 8 * (\place)]
        diagonal_limb \place, rcx
        diagonal_from \place+1, \len, \this, \rest
    .elseif \place < 2 * \len - 1
        diagonal_limb \place, \this
        .set .Lplace, \place + 1
        diagonal_from .Lplace, \len, \rest
    .else
        mov ecx, 0
        adcx rax, rcx
        adox rax, rcx
        mov [rdi + 8 * (\place)], rax
    .endif
.endm

.macro fixed_square len
    enter_kernel \len-1
    growing_rows \len-1, 0, rsi, rdi
    mov rdx, [rsi]
    xor eax, eax
    mulx rax, r8, rdx
    mov [rdi], r8
    with_window diagonal_from, 1, \len
    leave_kernel \len-1
.endm

// Any length times one limb. `lea` and `dec` leave the carry alone, so one chain runs through.
.macro long_row
    mov r8, rdx
    mov rdx, [rcx]
    mov rcx, r8
    shr rcx, 2
    xor eax, eax
    and r8d, 3
    jz 3f
2:  mulx r9, r10, [rsi]
    adc r10, rax
    mov [rdi], r10
    mov rax, r9
    lea rsi, [rsi + 8]
    lea rdi, [rdi + 8]
    dec r8d
    jnz 2b
    .p2align 4
3:  .irp offset, 0, 16
        mulx r9, r10, [rsi + \offset]
        adc r10, rax
        mov [rdi + \offset], r10
        mulx rax, r10, [rsi + \offset + 8]
        adc r10, r9
        mov [rdi + \offset + 8], r10
    .endr
    lea rsi, [rsi + 32]
    lea rdi, [rdi + 32]
    dec rcx
    jnz 3b
    adc rax, 0
    mov [rdi], rax
    ret
.endm

// In the kernels below, rcx points at a strip's columns, rsi past the limbs of its rows and rdi
// where its window is flushed. The stack holds two bounds.

.macro enter_strips first_bound, second_bound
    enter_kernel 8
    save r15
    push \second_bound
    push \first_bound
    .cfi_adjust_cfa_offset 16
.endm

.macro leave_strips
    add rsp, 16
    .cfi_adjust_cfa_offset -16
    restore r15
    leave_kernel 8
.endm

// The rows from r15, which is negative, to the end of a strip.
.macro full_rows width, accumulate
2:  mov rdx, [rsi + 8 * r15]
    with_window row, \width, \width, \accumulate, rcx, rdi+8*r15
    inc r15
    jnz 2b
.endm

// [rsp] is minus the number of rows, of which there are at least two.
.macro strip width, accumulate
    mov r15, [rsp]
    mov rdx, [rsi + 8 * r15]
    with_window row, \width, 0, \accumulate, rcx, rdi+8*r15
    inc r15
    full_rows \width, \accumulate
    with_window flush, \width, rdi
    add rcx, 8 * \width
    add rdi, 8 * \width
.endm

.macro long_product first_width
    lea rax, [rsi + 8 * rdx]
    mov rdx, rsi
    lea rsi, [rcx + 8 * r8]
    lea rdi, [rdi + 8 * r8]
    mov rcx, rdx
    neg r8
    enter_strips r8, rax
    strip \first_width, 0
4:  strip 8, 1
    cmp rcx, [rsp + 8]
    jne 4b
    leave_strips
.endm

// The growing rows of a triangle's strip. Leaves minus the number of full rows in r15.
.macro strip_corner width, accumulate
    mov r15, rcx
    sub r15, rsi
    growing_rows \width-1, \accumulate, rcx, rdi+r15
    with_window clear_column, \width-1
    sar r15, 3
    add r15, \width
.endm

// Doubles the triangle and adds the diagonal, for the next `len` limbs of the operand.
.macro diagonal_block len
    .set .Lplace, 0
    .rept 2 * \len
        mov r9, [rdi + 8 * .Lplace]
        diagonal_limb .Lplace, r9
        .set .Lplace, .Lplace + 1
    .endr
    lea rsi, [rsi + 8 * \len]
    lea rdi, [rdi + 16 * \len]
.endm

.macro long_square first_width
    enter_strips rdx, rdi
    mov qword ptr [rdi], 0
    mov rcx, rsi
    lea rsi, [rsi + 8 * rdx]
    lea rdi, [rdi + 8 * rdx]
    strip_corner \first_width, 0
    full_rows \first_width, 0
    with_window flush, \first_width, rdi
    add rcx, 8 * \first_width
    add rdi, 8 * \first_width
4:  strip_corner 8, 1
    jz 5f
    full_rows 8, 1
    with_window flush, 8, rdi
    add rcx, 64
    add rdi, 64
    jmp 4b
5:  with_window flush, 8, rdi

    mov rcx, [rsp]
    mov rdi, [rsp + 8]
    lea rax, [8 * rcx]
    sub rsi, rax
    sub rcx, \first_width
    xor eax, eax
    diagonal_block \first_width
    // Both chains run through the loop, so it counts without touching the flags.
6:  diagonal_block 8
    lea rcx, [rcx - 8]
    jrcxz 7f
    jmp 6b
7:  mov rax, r9
    leave_strips
.endm

.endif
