// The school method with mulx, adcx and adox, as assembler macros. `../basecase.rs` describes the
// running sum and the kernels; `adx.rs` instantiates them. `arch/naked` has the stack's macros.
//
//   rdi        the product           rdx        the limb that this row multiplies by
//   rsi, rcx   the operands          rax, r8    halves of limb products
//   r15        zero if `.Lspaced`; in a long square the row, counted up to 0
//   r9, r10, r11, rbx, rbp, r12, r13, r14       the sum, lowest limb first

// Several kernels may share one object file.
.ifndef .Lbigmul_adx_macros
.set .Lbigmul_adx_macros, 1

// Calls a macro with the sum's registers after its other arguments.
.macro with_sum name, arguments:vararg
    \name \arguments, r9, r10, r11, rbx, rbp, r12, r13, r14, none, none
.endm

// Saves the callee-saved registers that a sum of `width` limbs needs. `leave_kernel` restores them.
//
// In a `spaced` kernel each column loads its limb by an instruction of its own, and rows end on a
// register that stays zero. With five operations to a column in place of four, Zen 3 spreads them
// better over its four units, and gains 10 to 20%. Separate loads cost wider CPUs a little, so the
// shapes that `avx512ifma` leaves to limbs are not spaced.
.macro enter_kernel width, spaced=0
    .set .Lcolumn, 3
    .irp register, rbx, rbp, r12, r13, r14
        .if .Lcolumn < \width
            save \register
        .endif
        .set .Lcolumn, .Lcolumn + 1
    .endr
    .set .Lspaced, \spaced
    .if .Lspaced
        save r15
        xor r15d, r15d
    .endif
.endm

.macro leave_kernel width
    .if .Lspaced
        restore r15
    .endif
    .set .Lcolumn, 7
    .irp register, r14, r13, r12, rbp, rbx
        .if .Lcolumn < \width
            restore \register
        .endif
        .set .Lcolumn, .Lcolumn - 1
    .endr
    return
.endm

// Opens a kernel that cannot bear an overlap: it goes to `hand_over` if `operand` starts within the
// product, of `bytes` bytes, or one limb below it. That covers the table in `kernel.rs`.
.macro refuse_overlap operand, bytes
    lea rax, [\operand + 8]
    sub rax, rdi
    cmp rax, \bytes
    jbe 9f
.endm

// One row: adds rdx × [source, width limbs] to the sum, moves its lowest limb out to [out] and
// the rest down. Only `live` limbs of the sum count: all, all but the top one, or none.
// `accumulate` also adds the old [out].
// The carry flag joins the halves of the limb products and the overflow flag adds the sum.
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

// The columns of a row from `column` on. `high` holds the high half of the product in the column
// before, and `below`, the register of that column, is free to take this column's result.
.macro columns column, width, live, source, high, spare, below, this, rest:vararg
    .if \column < \width
        .if .Lspaced && \live
            mov \below, [\source + 8 * (\column)]
            mulx \spare, \below, \below
        .else
            mulx \spare, \below, [\source + 8 * (\column)]
        .endif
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
    .elseif .Lspaced
        adcx \high, r15
        adox \high, r15
        mov \below, \high
    .else
        mov \below, 0
        adcx \high, \below
        adox \below, \high
    .endif
.endm

// Zeroes one limb of the sum, and both flags.
.macro clear_column column, this, rest:vararg
    .if \column
        clear_column \column-1, \rest
    .else
        xor \this, \this
    .endif
.endm

// Stores the sum at [out] and returns its top limb.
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
        with_sum row, .Lrow, (.Lrow-1), \accumulate, \source, \out+8*.Lrow
        .set .Lrow, .Lrow + 1
    .endr
.endm

// With one row, each limb is stored as soon as it is known. The next is read before that, so the
// product may start at the operand, or one limb above it.
.macro single_row column, len, high, spare, limb, next
    .if \column + 1 < \len
        mov \next, [rsi + 8 * (\column + 1)]
    .endif
    mulx \spare, \limb, \limb
    .if \column == 1
        add \limb, \high
    .elseif \column > 1
        adc \limb, \high
    .endif
    mov [rdi + 8 * (\column)], \limb
    .if \column + 1 < \len
        single_row \column+1, \len, \spare, \high, \next, \limb
    .else
        .if \len > 1
            adc \spare, 0
        .endif
        mov [rdi + 8 * \len], \spare
    .endif
.endm

// The strip of `width` columns from limb `first` of [rsi], in straight-line code.
.macro fixed_strip first, width, rows, accumulate
    .set .Lrow, 0
    .set .Llive, 0
    .rept \rows
        mov rdx, [rcx + 8 * .Lrow]
        with_sum row, \width, .Llive, \accumulate, rsi+8*\first, rdi+8*(\first+.Lrow)
        .set .Lrow, .Lrow + 1
        .set .Llive, \width
    .endr
    with_sum flush, \width, rdi+8*(\first+\rows)
.endm

.macro fixed_product long, short, on_copies
    .if \short == 1
        end_prologue
        mov rdx, [rcx]
        mov rcx, [rsi]
        // The high halves alternate, and the last must land in rax.
        .if \long % 2
            single_row 0, \long, r8, rax, rcx, r9
        .else
            single_row 0, \long, rax, r8, rcx, r9
        .endif
        return
    .elseif \long <= 8 && \short == 2
        // Both limbs of the short operand are read first, so it may lie anywhere.
        enter_kernel \long
        end_prologue
        mov rdx, [rcx]
        mov rcx, [rcx + 8]
        with_sum row, \long, 0, 0, rsi, rdi
        mov rdx, rcx
        with_sum row, \long, \long, 0, rsi, rdi+8
        with_sum flush, \long, rdi+16
        leave_kernel \long
    .elseif \long <= 8
        enter_kernel \long, (\long*\short>40)
        end_prologue
        fixed_strip 0, \long, \short, 0
        leave_kernel \long
    .else
        refuse_overlap rsi, 8*(\long+\short)
        refuse_overlap rcx, 8*(\long+\short)
        .set .Lhalf, (\long + 1) / 2
        enter_kernel .Lhalf, (\short>2)
        end_prologue
        fixed_strip 0, .Lhalf, \short, 0
        fixed_strip .Lhalf, (\long-.Lhalf), \short, 1
        leave_kernel .Lhalf
        hand_over \on_copies
    .endif
.endm

// Doubles a limb of a triangle, adds `half` of a limb's square and stores it as limb `place`.
.macro store_doubled place, register, half
    adcx \register, \register
    adox \register, \half
    mov [rdi + 8 * \place], \register
.endm

// Ends both carry chains in rax, the top limb.
.macro store_top place
    mov r8d, 0
    adcx rax, r8
    adox rax, r8
    mov [rdi + 8 * \place], rax
.endm

// Finishes limb .Lplace of a square, whose triangle has `register` there, and moves on.
.macro diagonal_limb register
    .if .Lplace % 2
        store_doubled .Lplace, \register, rax
    .else
        mov rdx, [rsi + 4 * .Lplace]
        mulx rax, r8, rdx
        store_doubled .Lplace, \register, r8
    .endif
    .set .Lplace, .Lplace + 1
.endm

.macro diagonal_in_memory first, end, register
    .set .Lplace, \first
    .rept \end - \first
        mov \register, [rdi + 8 * .Lplace]
        diagonal_limb \register
    .endr
.endm

// The top of a triangle, which is still in the sum.
.macro diagonal_top len, this, rest:vararg
    .if .Lplace < 2 * \len - 1
        diagonal_limb \this
        diagonal_top \len, \rest
    .else
        store_top .Lplace
    .endif
.endm

.macro first_diagonal_limb
    mov rdx, [rsi]
    xor eax, eax
    mulx rax, r8, rdx
    mov [rdi], r8
    .set .Lplace, 1
.endm

// Squares of 2 and 3 limbs read the whole operand before they store, so they work in place.
.macro square_of_2
    end_prologue
    mov rdx, [rsi]
    mov rsi, [rsi + 8]
    mulx r10, r9, rsi
    xor eax, eax
    mulx rax, r8, rdx
    mov [rdi], r8
    store_doubled 1, r9, rax
    mov rdx, rsi
    mulx rax, r8, rdx
    store_doubled 2, r10, r8
    store_top 3
    return
.endm

.macro square_of_3
    end_prologue
    mov rdx, [rsi + 8]
    mulx r10, r9, [rsi]
    mov rdx, [rsi + 16]
    mulx r11, rax, [rsi]
    add r10, rax
    mulx rcx, rax, [rsi + 8]
    adc r11, rax
    adc rcx, 0
    mov rdx, [rsi]
    xor eax, eax
    mulx rax, r8, rdx
    mov rdx, [rsi + 8]
    mov rsi, [rsi + 16]
    mov [rdi], r8
    store_doubled 1, r9, rax
    mulx rax, r8, rdx
    store_doubled 2, r10, r8
    store_doubled 3, r11, rax
    mov rdx, rsi
    mulx rax, r8, rdx
    store_doubled 4, rcx, r8
    store_top 5
    return
.endm

// Five of the triangle's six products fall on successive limbs and share one carry chain, and
// the whole triangle fits in registers.
.macro square_of_4
    enter_kernel 6
    end_prologue
    xor r12d, r12d
    mov rdx, [rsi]
    mulx rbp, rbx, [rsi + 8]
    mulx r9, rax, [rsi + 16]
    adcx rbp, rax
    mulx r10, rax, [rsi + 24]
    adcx r9, rax
    mov rdx, [rsi + 8]
    mulx r8, rax, [rsi + 16]
    adox r9, rax
    adox r10, r8
    mulx r11, rax, [rsi + 24]
    adcx r10, rax
    adox r11, r12
    mov rdx, [rsi + 16]
    mulx rcx, rax, [rsi + 24]
    adcx r11, rax
    adc rcx, 0
    first_diagonal_limb
    .irp register, rbx, rbp, r9, r10, r11, rcx
        diagonal_limb \register
    .endr
    adcx rax, r12
    adox rax, r12
    mov [rdi + 56], rax
    leave_kernel 6
.endm

.macro fixed_square len
    enter_kernel \len-1
    end_prologue
    .if \len <= 9
        growing_rows \len-1, 0, rsi, rdi
        .set .Lstored, \len
    .else
        growing_rows 8, 0, rsi, rdi
        .rept \len - 9
            mov rdx, [rsi + 8 * .Lrow]
            with_sum row, 8, 8, 0, rsi, rdi+8*.Lrow
            .set .Lrow, .Lrow + 1
        .endr
        with_sum flush, 8, rdi+8*\len
        growing_rows \len-9, 1, rsi+64, rdi+128
        .set .Lstored, \len + 8
    .endif
    first_diagonal_limb
    diagonal_in_memory 1, .Lstored, rcx
    with_sum diagonal_top, \len
    leave_kernel \len-1
.endm

// In a long product, rcx points at a strip's columns, and rsi + rdi at the limb of this row. The
// stack holds where this strip's rows end in the product, where the long operand ends, and the
// bytes of the short one. There are at least two rows.
.macro strip width, accumulate
    mov rdx, [rsi + rdi]
    with_sum row, \width, 0, \accumulate, rcx, rdi
    add rdi, 8
2:  mov rdx, [rsi + rdi]
    with_sum row, \width, \width, \accumulate, rcx, rdi
    add rdi, 8
    cmp rdi, [rsp]
    jne 2b
    with_sum flush, \width, rdi
    add rcx, 8 * \width
    sub rsi, 8 * \width
    add rdi, 8 * \width
    mov [rsp], rdi
    sub rdi, [rsp + 16]
.endm

.macro long_product odd_limbs, tests, on_copies
    .if \tests
        lea r9, [rdx + r8]
        shl r9, 3
        refuse_overlap rsi, r9
        refuse_overlap rcx, r9
        // The loops keep the places in their cache lines that they have without the test.
        .p2align 6
    .endif
    lea rax, [rsi + 8 * rdx]
    mov rdx, rsi
    mov rsi, rcx
    sub rsi, rdi
    mov rcx, rdx
    shl r8, 3
    lea rdx, [rdi + r8]
    enter_kernel 8, 1
    push_bounds r8, rax, rdx
    end_prologue
    strip \odd_limbs, 0
4:  strip 8, 1
    cmp rcx, [rsp + 8]
    jne 4b
    drop_bounds 3
    leave_kernel 8
    hand_over \on_copies
.endm

.macro two_row_strip width, accumulate
    fixed_strip 0, \width, 2, \accumulate
    add rsi, 8 * \width
    add rdi, 8 * \width
.endm

// With two rows a loop over them does not pay. The stack holds where the long operand ends.
.macro two_row_product odd_limbs, on_copies
    lea r9, [8 * rdx + 16]
    refuse_overlap rsi, r9
    refuse_overlap rcx, r9
    lea rax, [rsi + 8 * rdx]
    enter_kernel 8, 1
    push_bounds rax
    end_prologue
    two_row_strip \odd_limbs, 0
4:  two_row_strip 8, 1
    cmp rsi, [rsp]
    jne 4b
    drop_bounds 1
    leave_kernel 8
    hand_over \on_copies
.endm

// In a long square, rcx points at a strip's columns, rsi past the operand and rdi where the strip's
// sum is flushed. The stack holds the length and the product.

// The first rows of a triangle's strip, which grow from one column. Afterwards r15 holds rcx − rsi,
// which is minus the bytes from the strip's first limb to the end of the operand.
.macro corner width, accumulate
    mov r15, rcx
    sub r15, rsi
    growing_rows \width-1, \accumulate, rcx, rdi+r15
    with_sum clear_column, \width-1
.endm

.macro triangle_strip accumulate
    corner 8, \accumulate
    sar r15, 3
    add r15, 8
2:  mov rdx, [rsi + 8 * r15]
    with_sum row, 8, 8, \accumulate, rcx, rdi+8*r15
    inc r15
    jnz 2b
    with_sum flush, 8, rdi
    add rcx, 64
    add rdi, 64
.endm

.macro diagonal_group len
    diagonal_in_memory 0, 2*\len, r9
    lea rsi, [rsi + 8 * \len]
    lea rdi, [rdi + 16 * \len]
.endm

.macro long_square odd_limbs, on_copies
    imul r9, rdx, 16
    refuse_overlap rsi, r9
    enter_kernel 8
    save r15
    push_bounds rdi, rdx
    end_prologue
    mov qword ptr [rdi], 0
    mov rcx, rsi
    lea rsi, [rsi + 8 * rdx]
    lea rdi, [rdi + 8 * rdx]
    triangle_strip 0
4:  triangle_strip 1
    lea rax, [rcx + 8 * \odd_limbs]
    cmp rax, rsi
    jne 4b
    corner \odd_limbs, 1
    with_sum flush, \odd_limbs, rdi

    mov rcx, [rsp]
    mov rdi, [rsp + 8]
    lea rax, [8 * rcx]
    sub rsi, rax
    sub rcx, \odd_limbs
    xor eax, eax
    diagonal_group \odd_limbs
    // Both chains run through the loop, so it counts without touching the flags.
6:  diagonal_group 8
    lea rcx, [rcx - 8]
    jrcxz 7f
    jmp 6b
7:  mov rax, r9
    drop_bounds 2
    restore r15
    leave_kernel 8
    hand_over \on_copies
.endm

.endif
