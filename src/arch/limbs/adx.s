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
// the rest down. `first` takes the window as zero; `accumulate` also adds the old [out].
// The carry flag joins the halves of the limb products and the overflow flag adds the window.
// Nothing is lost: (B − 1)(B^w − 1) + (B^w − 1) + (B − 1) = B^(w + 1) − 1.
.macro row width, first, accumulate, source, out, lowest, rest:vararg
    xor eax, eax
    mulx r8, rax, [\source]
    .if \accumulate
        adcx rax, [\out]
    .endif
    .if !\first
        adox rax, \lowest
    .endif
    mov [\out], rax
    columns 1, \width, \first, \source, r8, rax, \lowest, \rest
.endm

// `high` holds the high half from the column before, and `below` has become free.
.macro columns column, width, first, source, high, spare, below, this, rest:vararg
    .if \column < \width
        mulx \spare, \below, [\source + 8 * (\column)]
        adcx \below, \high
        .if !\first
            adox \below, \this
        .endif
        columns \column+1, \width, \first, \source, \spare, \high, \this, \rest
    .elseif \first
        adc \high, 0
        mov \below, \high
    .else
        mov \below, 0
        adcx \high, \below
        adox \below, \high
    .endif
.endm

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

// Rows 1 to `rows` of a triangle: row i multiplies limb i by the i limbs below it.
.macro growing_rows rows, accumulate
    .set .Lrow, 1
    .rept \rows
        mov rdx, [rsi + 8 * .Lrow]
        .if .Lrow > 1
            with_window clear_column, .Lrow-1
        .endif
        with_window row, .Lrow, (.Lrow==1), \accumulate, rsi, rdi+8*.Lrow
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
        with_window row, \long, 1, 0, rsi, rdi
        .set .Lrow, 1
        .rept \short - 1
            mov rdx, [rcx + 8 * .Lrow]
            with_window row, \long, 0, 0, rsi, rdi+8*.Lrow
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
    growing_rows \len-1, 0
    mov rdx, [rsi]
    xor eax, eax
    mulx rax, r8, rdx
    mov [rdi], r8
    with_window diagonal_from, 1, \len
    leave_kernel \len-1
.endm

// A strip, or with `triangle` the part of one below the diagonal.
.macro strip width, accumulate, triangle
    enter_kernel \width
    save r15
    mov r15, rdx
    .if \triangle
        mov rcx, rsi
        growing_rows \width-1, \accumulate
        with_window clear_column, \width-1
        .set .Lrow, \width
    .else
        mov rdx, [rsi]
        with_window row, \width, 1, \accumulate, rcx, rdi
        .set .Lrow, 1
    .endif
    lea rsi, [rsi + 8 * r15]
    lea rdi, [rdi + 8 * r15]
    neg r15
    add r15, .Lrow
    jz 3f
    .p2align 4
2:  mov rdx, [rsi + 8 * r15]
    with_window row, \width, 0, \accumulate, rcx, rdi+8*r15
    inc r15
    jnz 2b
3:  with_window flush, \width, rdi
    restore r15
    leave_kernel \width
.endm

// Both carry chains run through the whole loop, so it counts without touching the flags.
.macro add_diagonal
    lea rcx, [rdx + rdx]
    lea rsi, [rsi + 8 * rdx]
    lea rdi, [rdi + 8 * rcx]
    neg rcx
    xor eax, eax
2:  mov rdx, [rsi + 4 * rcx]
    mulx r9, r8, rdx
    mov r10, [rdi + 8 * rcx]
    mov rax, [rdi + 8 * rcx + 8]
    adcx r10, r10
    adcx rax, rax
    adox r10, r8
    adox rax, r9
    mov [rdi + 8 * rcx], r10
    mov [rdi + 8 * rcx + 8], rax
    lea rcx, [rcx + 2]
    jrcxz 3f
    jmp 2b
3:  ret
.endm

.endif
