// The direct road into each loop, for System V on a CPU with AVX2, BMI2 and ADX. `mod.rs` instantiates it.
//
// A taken branch costs a tenth of the shortest calls, so those are done on the spot. A caller has often
// just stored its operand limb by limb, and a vector load would wait for that, so short operands are read
// in the same way. No entry touches the stack.

// Several entries may share one object file.
.ifndef .Lbigmul_entry_macros
.set .Lbigmul_entry_macros, 1

.macro open_entry flag
    .cfi_startproc
    .p2align 6
    cmp byte ptr [rip + \flag], 0
    je 8f
.endm

// An entry leaves what it does not handle to label 9, with the arguments as they came.
.macro close_entry slot, on_any_cpu
8:  jmp [rip + \slot]
9:  jmp \on_any_cpu
    .cfi_endproc
.endm

// rdi is the output, rsi the operand, rdx the length and rcx the factor.
.macro row_of_one instruction
    mov rdx, [rsi]
    mulx rax, rcx, rcx
    \instruction [rdi], rcx
    .ifnc \instruction, mov
        adc rax, 0
    .endif
    ret
.endm

.macro row_entry instruction, kernel
    cmp rdx, 1
    jne \kernel
    row_of_one \instruction
.endm

.macro subtracted_row_entry flag, kernel_if_set, other_kernel
    cmp rdx, 1
    je 2f
    cmp byte ptr [rip + \flag], 0
    jne \kernel_if_set
    jmp \other_kernel
2:  row_of_one sub
.endm

// rdi is the output, rsi and rdx the operands and rcx the length.
.macro short_sum instruction, len
    xor eax, eax
    mov rcx, [rsi]
    \instruction rcx, [rdx]
    .if \len == 2
        mov rsi, [rsi + 8]
        \instruction rsi, [rdx + 8]
        mov [rdi + 8], rsi
    .endif
    mov [rdi], rcx
    setc al
    ret
.endm

.macro sum_entry instruction, by_lanes, kernel
    lea rax, [rcx - 3]
    cmp rax, \by_lanes - 3
    jb \kernel
    cmp rcx, 1
    jne 2f
    short_sum \instruction, 1
2:  cmp rcx, 2
    jne 9f
    short_sum \instruction, 2
.endm

// In the rest, rdi is the output, rsi the operand and rdx the length. The work goes `down` from the top limb
// or up from the lowest, so that no limb is read after it was written.

// Sets .Lat to the place of the limb that comes after `done` others, among `len`.
.macro place_after down, len, done
    .if \down
        .set .Lat, 8 * (\len - 1 - (\done))
    .else
        .set .Lat, 8 * (\done)
    .endif
.endm

// A left shift goes down. rcx is the count, and r8 its negative. `stay` and `leave` give the bits of a limb
// that stay in its place, and those that go to its neighbour.
.macro shift_limbs down, len, stay, leave
    place_after \down, \len, 0
    \leave rax, [rsi + .Lat], r8
    .set .Ldone, 0
    .rept \len
        place_after \down, \len, .Ldone
        \stay rdx, [rsi + .Lat], rcx
        .set .Ldone, .Ldone + 1
        .if .Ldone < \len
            \leave r9, [rsi + .Lat + 8 - 16 * \down], r8
            or rdx, r9
        .endif
        mov [rdi + .Lat], rdx
    .endr
    ret
.endm

// Joins four pairs of neighbours, of which the lowest is at `place`. xmm0 counts up, and xmm1 down.
.macro join_pairs result, place
    vmovdqu \result, [\place]
    vmovdqu ymm4, [\place + 8]
    vpsrlq \result, \result, xmm1
    vpsllq ymm4, ymm4, xmm0
    vpor \result, \result, ymm4
.endm

// There are at least 5 limbs. The vector at the far end may overlap the one before, so it is read first.
.macro shift_vectors down, stay, leave
    and ecx, 63
    and r8d, 63
    .if \down
        \leave rax, [rsi + 8 * rdx - 8], r8
        \stay r9, [rsi], rcx
        vmovd xmm0, ecx
        vmovd xmm1, r8d
        join_pairs ymm2, rsi
        sub rdx, 5
        .p2align 4
5:      join_pairs ymm3, rsi+8*rdx
        vmovdqu [rdi + 8 * rdx + 8], ymm3
        sub rdx, 4
        jg 5b
        vmovdqu [rdi + 8], ymm2
        mov [rdi], r9
    .else
        \leave rax, [rsi], r8
        \stay r9, [rsi + 8 * rdx - 8], rcx
        vmovd xmm0, r8d
        vmovd xmm1, ecx
        lea rsi, [rsi + 8 * rdx - 40]
        lea rdi, [rdi + 8 * rdx - 40]
        join_pairs ymm2, rsi
        neg rdx
        add rdx, 5
        .p2align 4
5:      join_pairs ymm3, rsi+8*rdx
        vmovdqu [rdi + 8 * rdx], ymm3
        add rdx, 4
        jl 5b
        vmovdqu [rdi], ymm2
        mov [rdi + 32], r9
    .endif
    vzeroupper
    ret
.endm

.macro shift_by down, few, stay, leave
    mov r8d, ecx
    neg r8d
    test cl, 63
    jz 9f
    cmp rdx, \few
    jg 4f
    .irp len, 6, 5, 4, 3, 2
        .if \len <= \few
            cmp rdx, \len
            je .Lshort\@_\len
        .endif
    .endr
    cmp rdx, 1
    jne 9f
    shift_limbs \down, 1, \stay, \leave
    .irp len, 2, 3, 4, 5, 6
        .if \len <= \few
            .p2align 5
.Lshort\@_\len:
            shift_limbs \down, \len, \stay, \leave
        .endif
    .endr
    .p2align 5
4:  shift_vectors \down, \stay, \leave
.endm

.macro shift_entry left, few
    .if \left
        shift_by 1, \few, shlx, shrx
    .else
        shift_by 0, \few, shrx, shlx
    .endif
.endm

// A copy that `flips` is a complement. Up to twice `pairs` limbs are all read, one by one, before they are
// written two by two. The last pair may overlap the one before.
.macro copy_pairs flips, pairs
    .if \flips
        vpcmpeqd xmm0, xmm0, xmm0
    .endif
    .irp pair, 1, 2, 3, 4, 5, 6
        .if \pair < \pairs
            load_pair \flips, xmm\pair, rsi+16*\pair-16
        .endif
    .endr
    load_pair \flips, xmm7, rsi+8*rdx-16
    .irp pair, 1, 2, 3, 4, 5, 6
        .if \pair < \pairs
            vmovdqu [rdi + 16 * \pair - 16], xmm\pair
        .endif
    .endr
    vmovdqu [rdi + 8 * rdx - 16], xmm7
    ret
.endm

.macro load_pair flips, register, place
    vmovq \register, qword ptr [\place]
    vmovhps \register, \register, qword ptr [\place + 8]
    .if \flips
        vpxor \register, \register, xmm0
    .endif
.endm

// ymm0 is all ones.
.macro load_vector flips, register, place
    .if \flips
        vpxor \register, ymm0, [\place]
    .else
        vmovdqu \register, [\place]
    .endif
.endm

// There are at least 8 limbs. Eight at each end are read first and written last. Those between go in groups
// of eight, which are aligned in the output. rax and rcx count bytes.
.macro copy_vectors down, flips
    .if \flips
        vpcmpeqd ymm0, ymm0, ymm0
    .endif
    load_vector \flips, ymm1, rsi
    load_vector \flips, ymm2, rsi+32
    load_vector \flips, ymm3, rsi+8*rdx-64
    load_vector \flips, ymm4, rsi+8*rdx-32
    cmp rdx, 16
    ja 6f
5:  vmovdqu [rdi], ymm1
    vmovdqu [rdi + 32], ymm2
    vmovdqu [rdi + 8 * rdx - 64], ymm3
    vmovdqu [rdi + 8 * rdx - 32], ymm4
    vzeroupper
    ret
6:
    .if \down
        // The first group ends from 32 to 64 bytes below the top.
        lea rax, [rdi + 8 * rdx - 97]
        and rax, -32
        sub rax, rdi
    .else
        // The first group starts as far above the bottom.
        lea rax, [rdi + 64]
        and rax, -32
        sub rax, rdi
        lea rcx, [8 * rdx - 64]
    .endif
    .p2align 4
7:  load_vector \flips, ymm5, rsi+rax
    load_vector \flips, ymm6, rsi+rax+32
    vmovdqu [rdi + rax], ymm5
    vmovdqu [rdi + rax + 32], ymm6
    .if \down
        sub rax, 64
        jg 7b
    .else
        add rax, 64
        cmp rax, rcx
        jb 7b
    .endif
    jmp 5b
.endm

.macro copy_entry down, flips, few
    cmp rdx, \few
    jg 4f
    .irp pairs, 7, 6, 5, 4, 3, 2
        .if 2 * \pairs <= \few
            cmp rdx, 2 * \pairs - 2
            jg .Lshort\@_\pairs
        .endif
    .endr
    test rdx, rdx
    jle 9f
    mov rax, [rsi]
    mov rcx, [rsi + 8 * rdx - 8]
    .if \flips
        not rax
        not rcx
    .endif
    mov [rdi], rax
    mov [rdi + 8 * rdx - 8], rcx
    ret
    .irp pairs, 2, 3, 4, 5, 6, 7
        .if 2 * \pairs <= \few
            .p2align 5
.Lshort\@_\pairs:
            copy_pairs \flips, \pairs
        .endif
    .endr
    .p2align 5
4:  copy_vectors \down, \flips
.endm

.endif
