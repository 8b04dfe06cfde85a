// The macros behind passes.rs, which explains the arithmetic.
//
// ymm0 to ymm3    the high sums of a chain, one for each digit of the second factor
// ymm4 to ymm7    its low sums
// ymm8            the first factor
// ymm9, ymm10     temporaries
// ymm11           the start of a low sum plus that of a high sum, as a double
// ymm12           the same as integers, which is what a row holds for an empty diagonal
// ymm14           the last high sum of the diagonal before
// ymm15           the start of a high sum
// rdi             the diagonal's place in the first of the four rows
// rsi, rdx        the first and the second factor of the diagonal's first step
// r8, r9          the steps that remain before the first factor, and the second, runs out
// r10             the `Constants`
// rax             the steps of this diagonal

// The macros are defined once, but each pass has its own length of row.
.set .Lchained_row, {row_bytes}

.ifndef .Lchained_macros
.set .Lchained_macros, 1

.set .Lchained_high, 0
.set .Lchained_high_and_low, 32
.set .Lchained_low, 64
.set .Lchained_both_biases, 96

// Starts a chain with one product. The start of the low sum enters with that of the high one.
.macro chained_first_digit high, low, digit
    vbroadcastsd ymm9, qword ptr [\digit]
    vmovapd \high, ymm15
    vfmadd231pd \high, ymm8, ymm9
    vsubpd \low, ymm11, \high
    vfmadd231pd \low, ymm8, ymm9
.endm

.macro chained_digit high, low, digit
    vbroadcastsd ymm9, qword ptr [\digit]
    vmovapd ymm10, \high
    vfmadd231pd \high, ymm8, ymm9
    vsubpd ymm10, ymm10, \high
    vfmadd231pd ymm10, ymm8, ymm9
    vaddpd \low, \low, ymm10
.endm

.macro chained_digits each, digits
    \each ymm0, ymm4, \digits
    \each ymm1, ymm5, \digits+8
    \each ymm2, ymm6, \digits+16
    \each ymm3, ymm7, \digits+24
.endm

// Adds ymm8 times each of the four digits at an address.
.macro chained_multiply digits
    .if .Lchained_step == 0
        chained_digits chained_first_digit, \digits
    .else
        chained_digits chained_digit, \digits
    .endif
.endm

// Stores an empty diagonal in the rows that are read from a lane or more further down.
.macro chained_pad place
    vmovdqa [\place + .Lchained_row], ymm12
    vmovdqa [\place + 2 * .Lchained_row], ymm12
    vmovdqa [\place + 3 * .Lchained_row], ymm12
.endm

.macro chained_begin
    vmovapd ymm15, [r10 + .Lchained_high]
    vmovapd ymm11, [r10 + .Lchained_high_and_low]
    vmovdqa ymm12, [r10 + .Lchained_both_biases]
    vmovdqa ymm14, ymm15
    chained_pad rdi-32
.endm

// Each high sum joins the low sum one lane offset further up, and the last a whole vector up.
.macro chained_store
    vpaddq ymm4, ymm4, ymm14
    vpaddq ymm5, ymm5, ymm0
    vpaddq ymm6, ymm6, ymm1
    vpaddq ymm7, ymm7, ymm2
    vmovdqa ymm14, ymm3
    vmovdqa [rdi], ymm4
    vmovdqa [rdi + .Lchained_row], ymm5
    vmovdqa [rdi + 2 * .Lchained_row], ymm6
    vmovdqa [rdi + 3 * .Lchained_row], ymm7
    add rdi, 32
.endm

// An empty diagonal takes what the last one has left.
.macro chained_end
    chained_pad rdi
    vpaddq ymm14, ymm14, [r10 + .Lchained_low]
    vmovdqa [rdi], ymm14
.endm

// One diagonal of at least one step and at most `most`. In straight-line code `up` and `down` stand
// for r8 and r9. In a loop they are 0.
.macro chained_diagonal step, odd, most, up=0, down=0
    .if \up == 0
        mov rax, r8
        cmp r9, r8
        cmovb rax, r9
    .endif
    .set .Lchained_step, 0
    .rept \most
        .if \up == 0
            .if .Lchained_step > 0
                cmp eax, .Lchained_step
                je 9f
            .endif
            \step \odd, 0
        .elseif .Lchained_step < \up && .Lchained_step < \down
            \step \odd, (.Lchained_step+1==\down)
        .endif
        .set .Lchained_step, .Lchained_step + 1
    .endr
9:
    chained_store
.endm

.macro chained_school_step odd, last
    vmovapd ymm8, [rsi - 32 * .Lchained_step]
    chained_multiply rdx+32*.Lchained_step
.endm

// rcx is the length of the first operand, and r11 the place after the last diagonal.
.macro chained_school most
    chained_begin
2:
    chained_diagonal chained_school_step, 0, \most
    cmp r8, rcx
    je 3f
    add rsi, 32
    inc r8
    cmp rdi, r11
    jne 2b
    jmp 4f
3:
    add rdx, 32
    dec r9
    cmp rdi, r11
    jne 2b
4:
    chained_end
.endm

// Adds a vector times the two digits at an address.
.macro chained_two_digits each, vector, digits
    vmovapd ymm8, [\vector]
    \each ymm0, ymm4, \digits
    \each ymm1, ymm5, \digits+8
.endm

// A diagonal of `steps` that has the last vector of an operand at each end, with only two digits.
.macro chained_tapered_diagonal steps
    .if \steps > 2
        .set .Lchained_step, 0
        .rept \steps - 2
            vmovapd ymm8, [rsi - 32 * (.Lchained_step + 1)]
            chained_multiply rdx+32*(.Lchained_step+1)
            .set .Lchained_step, .Lchained_step + 1
        .endr
        chained_two_digits chained_digit, rdx, rsi
    .else
        chained_two_digits chained_first_digit, rdx, rsi
        vmovapd ymm2, ymm15
        vmovapd ymm3, ymm15
        vmovapd ymm6, [r10 + .Lchained_low]
        vmovapd ymm7, ymm6
    .endif
    .if \steps > 1
        chained_two_digits chained_digit, rsi-32*(\steps-1), rdx+32*(\steps-1)
    .endif
    chained_store
.endm

// The first `count` diagonals of a product of `len` vectors by `short`, as straight-line code.
.macro chained_straight_school len, short, count, tapered
    chained_begin
    .set .Lchained_up, 1
    .set .Lchained_down, \short
    .rept \count
        .if \tapered && .Lchained_up == \len
            chained_tapered_diagonal .Lchained_down
        .else
            chained_diagonal chained_school_step, 0, \len, .Lchained_up, .Lchained_down
        .endif
        .if .Lchained_up < \len
            add rsi, 32
            .set .Lchained_up, .Lchained_up + 1
        .else
            add rdx, 32
            .set .Lchained_down, .Lchained_down - 1
        .endif
    .endr
    chained_end
.endm

// The diagonals of a triangle, two in each round. Each runs outwards from its middle. A loop ends
// when r8 has passed r12 or the triangle is done. Straight-line code is for a `side` above 0.
.macro chained_triangle step, next, most, side
    chained_begin
    .if \side == 0
    2:
        chained_diagonal \step, 0, \most
        dec r9
        jz 4f
        chained_diagonal \step, 1, \most
        \next
        inc r8
        cmp r8, r12
        jbe 2b
    4:
    .else
        .set .Lchained_up, 1
        .set .Lchained_down, \side
        .rept \side
            chained_diagonal \step, 0, \most, .Lchained_up, .Lchained_down
            .set .Lchained_down, .Lchained_down - 1
            .if .Lchained_down > 0
                chained_diagonal \step, 1, \most, .Lchained_up, .Lchained_down
                \next
            .endif
            .set .Lchained_up, .Lchained_up + 1
        .endr
    .endif
    chained_end
.endm

// rcx is the first factor for the step in the very middle of an even diagonal.
.macro chained_square_step odd, last
    .if .Lchained_step + \odd == 0
        vmovapd ymm8, [rcx]
    .else
        vmovapd ymm8, [rsi - 32 * .Lchained_step]
    .endif
    chained_multiply rdx+32*(.Lchained_step+\odd)
.endm

.macro chained_square_next
    add rsi, 32
    add rdx, 32
    add rcx, 32
.endm

// rsi and rdx are at a_i and a_j, which `b_next` follows rcx bytes later. r11 is at the differences.
.macro chained_pair_step odd, last
    vmovapd ymm8, [rsi - 32 * .Lchained_step]
    vsubpd ymm8, ymm8, [rdx + 32 * (.Lchained_step + \odd)]
    chained_multiply r11+32*(2*.Lchained_step+\odd)
    .if \last == 0
        vmovapd ymm8, [rdx + rcx + 32 * (.Lchained_step + \odd)]
        vsubpd ymm8, ymm8, [rsi + rcx - 32 * .Lchained_step]
        vmovapd [r11 + 32 * (2 * .Lchained_step + \odd)], ymm8
    .endif
.endm

.macro chained_pair_next
    add rsi, 32
    add rdx, 32
.endm

// Diagonals of one step each, as many as r9 says.
.macro chained_unmixed
    chained_begin
    .set .Lchained_step, 0
2:
    chained_school_step 0, 0
    chained_store
    chained_pair_next
    dec r9
    jnz 2b
    chained_end
.endm

.endif
