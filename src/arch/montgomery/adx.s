// Montgomery's reduction as `limbs.rs` describes it. The running sum, its registers and its rows
// are those of `../limbs/x86_64/adx.s`. The inverse waits in the red zone.

.ifndef .Lbigmul_montgomery_macros
.set .Lbigmul_montgomery_macros, 1

.macro load_sum width, source, this, rest:vararg
    mov \this, [\source]
    .if \width > 1
        load_sum \width-1, \source+8, \rest
    .endif
.endm

// Adds rdx × [modulus], which clears the sum's lowest limb, and moves the rest down.
.macro add_clearing width, modulus, lowest, rest:vararg
    xor eax, eax
    mulx r8, rax, [\modulus]
    adox rax, \lowest
    columns 1, \width, \width, \modulus, r8, rax, \lowest, \rest
.endm

// The same, after finding that multiplier, which stays in rdx.
.macro clearing_row width, modulus, lowest, rest:vararg
    mov rdx, \lowest
    imul rdx, [rsp + .Lred_zone - 8]
    add_clearing \width, \modulus, \lowest, \rest
.endm

// Two short rows, whose multipliers are found at once, so that neither waits for the other. The
// second is kept in `spare`.
.macro clearing_pair width, spare, lowest, second, rest:vararg
    mov rdx, \lowest
    mov r8, \lowest
    mov \spare, \second
    mulx rax, rdx, [rsp + .Lred_zone - 8]
    imul r8, [rsp + .Lred_zone - 16]
    imul \spare, [rsp + .Lred_zone - 8]
    add rax, r8
    add \spare, rax
    add_clearing \width, rcx, \lowest, \second, \rest
    mov rdx, \spare
    add_clearing \width, rcx, \lowest, \second, \rest
.endm

.macro clear_in_pairs width, spare
    .rept \width / 2
        with_sum clearing_pair, \width, \spare
    .endr
    .if \width % 2
        with_sum clearing_row, \width, rcx
    .endif
.endm

.macro add_to_sum width, source, this, rest:vararg
    adcx \this, [\source]
    .if \width > 1
        add_to_sum \width-1, \source+8, \rest
    .endif
.endm

// Stores the sum, less the modulus if the carry flag is set. The overflow chain adds the negated
// modulus, which is the complement with bit 0 set, since the modulus is odd. r8 is zero.
.macro store_reduced column, width, modulus, out, this, rest:vararg
    mov rax, [\modulus + 8 * (\column)]
    not rax
    .if \column == 0
        lea rax, [rax + 1]
    .endif
    cmovnc rax, r8
    adox \this, rax
    mov [\out + 8 * (\column)], \this
    .if \column + 1 < \width
        store_reduced \column+1, \width, \modulus, \out, \rest
    .endif
.endm

// Calls a macro with the registers of a sum of up to 12 limbs.
.macro with_wide_sum name, arguments:vararg
    \name \arguments, r9, r10, r11, rbx, rbp, r12, r13, r14, r15, rdi, rcx, rsi, none, none
.endm

// Stores the sum, which is reduced if .Lreduces, and returns its carry.
.macro store_whole width, modulus, out
    .if .Lreduces
        with_wide_sum store_reduced, 0, \width, \modulus, \out
    .else
        with_wide_sum flush, \width, \out
    .endif
    adcx r8, r8
    mov eax, r8d
.endm

.macro finish_whole width, number, modulus, out
    xor r8d, r8d
    with_wide_sum add_to_sum, \width, \number+8*\width
    store_whole \width, \modulus, \out
.endm

// rdi is the result, rsi the number and rcx the modulus.
.macro narrow_whole width, spare
    enter_kernel \width+1, (\width>4)
    enter_red_zone
    mov [rsp + .Lred_zone - 8], rcx
    mov [rsp + .Lred_zone - 16], r8
    mov rcx, rdx
    with_sum load_sum, \width, rsi
    clear_in_pairs \width, \spare
    finish_whole \width, rsi, rcx, rdi
    leave_red_zone
    leave_kernel \width+1
.endm

.macro middle_whole width
    enter_kernel \width, 1
    enter_red_zone
    mov [rsp + .Lred_zone - 8], rcx
    mov rcx, rdx
    with_sum load_sum, \width, rsi
    .rept \width
        with_sum clearing_row, \width, rcx
    .endr
    finish_whole \width, rsi, rcx, rdi
    leave_red_zone
    leave_kernel \width
.endm

// The sum leaves no register for a pointer. So the red zone takes the result's and the number's,
// and below them a copy of the modulus.
.macro wide_whole width
    enter_kernel \width
    save r15
    enter_red_zone
    mov [rsp + .Lred_zone - 8], rcx
    mov [rsp + .Lred_zone - 16], rdi
    mov [rsp + .Lred_zone - 24], rsi
    .set .Lcolumn, 0
    .rept \width
        mov rax, [rdx + 8 * .Lcolumn]
        mov [rsp + .Lred_zone - 120 + 8 * .Lcolumn], rax
        .set .Lcolumn, .Lcolumn + 1
    .endr
    with_wide_sum load_sum, \width, rsi
    .rept \width
        with_wide_sum clearing_row, \width, rsp+.Lred_zone-120
    .endr
    xor r8d, r8d
    mov rdx, [rsp + .Lred_zone - 24]
    with_wide_sum add_to_sum, \width, rdx+8*\width
    mov rdx, [rsp + .Lred_zone - 16]
    store_whole \width, rsp+.Lred_zone-120, rdx
    leave_red_zone
    restore r15
    leave_kernel \width
.endm

.macro montgomery_whole width, reduces
    .set .Lreduces, \reduces
    .set .Lwidth, 2
    .irp spare, r11, rbx, rbp, r12, r13
        .if .Lwidth == \width
            narrow_whole \width, \spare
        .endif
        .set .Lwidth, .Lwidth + 1
    .endr
    .if \width > 8
        wide_whole \width
    .elseif \width > 6
        middle_whole \width
    .endif
.endm

// Below, a whole square stays in registers, lowest limb first. rdi is the operand.

// Adds limb `row`, in rdx, times the limbs from `column` on. Row 0 starts the triangle.
.macro upper_row row, column, width, this, next, rest:vararg
    .if \column == 1
        mulx \next, \this, [rdi + 8]
    .elseif \row == 0 || \column + 1 == \width
        mulx \next, rax, [rdi + 8 * (\column)]
        adcx \this, rax
    .else
        mulx r8, rax, [rdi + 8 * (\column)]
        adcx \this, rax
        adox \next, r8
    .endif
    .if \column + 1 < \width
        upper_row \row, \column+1, \width, \next, \rest
    .elseif \row > 0 && \row + 2 < \width
        end_chains \next
    .elseif \width > 2
        adc \next, 0
    .endif
.endm

.macro end_chains top
    mov eax, 0
    adcx \top, rax
    adox \top, rax
.endm

.macro upper_triangle row, width, odd, even, rest:vararg
    xor eax, eax
    upper_row \row, \row+1, \width, \odd, \even, \rest
    .if \row + 2 < \width
        mov rdx, [rdi + 8 * (\row + 1)]
        upper_triangle \row+1, \width, \rest
    .endif
.endm

// Doubles the triangle and adds the diagonal, whose last high half is in `top`.
.macro add_diagonal row, width, top, odd, even, rest:vararg
    adcx \odd, \odd
    adox \odd, \top
    mov rdx, [rdi + 8 * (\row)]
    mulx \top, rax, rdx
    adcx \even, \even
    adox \even, rax
    .if \row + 1 < \width
        add_diagonal \row+1, \width, \top, \rest
    .else
        end_chains \top
    .endif
.endm

// Adds to each of `count` registers the one that is `distance` further on.
.macro add_high_half count, distance, this, rest:vararg
    add_register \this, \distance, \rest
    .if \count > 1
        add_high_half \count-1, \distance, \rest
    .endif
.endm

.macro add_register sum, distance, this, rest:vararg
    .if \distance > 1
        add_register \sum, \distance-1, \rest
    .else
        adcx \sum, \this
    .endif
.endm

// `top` is the last of the square's registers. The count of squares waits in the red zone.
.macro squares_in width, top, lowest, rest:vararg
    enter_kernel 2*\width
    .if \width == 5
        save r15
    .endif
    enter_red_zone
    mov [rsp + .Lred_zone - 8], rcx
    mov [rsp + .Lred_zone - 16], r8
    mov [rsp + .Lred_zone - 24], rsi
    mov rcx, rdx
2:  mov rdx, [rdi]
    mulx \top, \lowest, rdx
    upper_triangle 0, \width, \rest
    xor eax, eax
    add_diagonal 1, \width, \top, \rest
    .if \width == 5
        .rept \width
            clearing_row \width, rcx, \lowest, \rest
        .endr
    .else
        clear_in_pairs \width, rsi
    .endif
    xor r8d, r8d
    add_high_half \width, \width, \lowest, \rest
    store_reduced 0, \width, rcx, rdi, \lowest, \rest
    dec qword ptr [rsp + .Lred_zone - 24]
    jnz 2b
    leave_red_zone
    .if \width == 5
        restore r15
    .endif
    leave_kernel 2*\width
.endm

// With two limbs, each square waits for the one before, so the operand stays in r9 and r10.
.macro squares_of_2
    enter_kernel 5
    enter_red_zone
    mov [rsp + .Lred_zone - 8], rcx
    mov [rsp + .Lred_zone - 16], r8
    mov rcx, rdx
    with_sum load_sum, 2, rdi
2:  mov rdx, r9
    mov rbp, r10
    mulx r8, r9, rdx
    mulx r11, r10, rbp
    mov rdx, rbp
    mulx rbx, rbp, rdx
    add r8, r10
    adc rbp, r11
    adc rbx, 0
    add r10, r8
    adc r11, rbp
    adc rbx, 0
    clear_in_pairs 2, rbp
    xor r8d, r8d
    with_sum add_high_half, 2, 2
    with_sum store_reduced, 0, 2, rcx, rdi
    dec rsi
    jnz 2b
    leave_red_zone
    leave_kernel 5
.endm

.macro montgomery_squares width
    .if \width == 2
        squares_of_2
    .endif
    .set .Lwidth, 3
    .irp top, r12, r14, rsi
        .if .Lwidth == \width
            squares_in \width, \top, r9, r10, r11, rbx, rbp, r12, r13, r14, r15, rsi, none
        .endif
        .set .Lwidth, .Lwidth + 1
    .endr
.endm

// rcx is the number, whose first limbs take the multipliers. For the rows above those, rsi is past
// the modulus, rdi past the number, and r15 counts up to 0.
.macro montgomery_strip width
    enter_kernel \width
    save r15
    enter_red_zone
    mov [rsp + .Lred_zone - 8], rcx
    mov [rsp + .Lred_zone - 16], r8
    mov rcx, rdi
    mov r15, rdx
    with_sum load_sum, \width, rcx
    .set .Lrow, 0
    .rept \width
        with_sum clearing_row, \width, rsi
        mov [rcx + 8 * .Lrow], rdx
        .set .Lrow, .Lrow + 1
    .endr
    lea rsi, [rsi + 8 * r15]
    lea rdi, [rdi + 8 * r15]
    neg r15
    add r15, \width
2:  mov rdx, [rsi + 8 * r15]
    with_sum row, \width, \width, 1, rcx, rdi+8*r15
    inc r15
    jnz 2b
    mov rcx, [rsp + .Lred_zone - 16]
    with_sum flush, \width, rcx
    leave_red_zone
    restore r15
    leave_kernel \width
.endm

.endif
