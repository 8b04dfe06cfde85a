//! Long division's loop with `mulx`, `adcx` and `adox`. `ops::divide::rows` has the method.
//!
//! Modulo B^n, taking q·D away is adding q·!D + q, which saves an instruction in each column. The
//! row is written out once, and entered at the column that the divisor's length calls for.

use crate::{arch::limbs::quotient_kernel::MOST_LIMBS, limb::Limb};

/// The bytes of code for one column. The assembler checks it.
const COLUMN_BYTES: usize = 23;

/// As [`try_rows`](crate::arch::limbs::QuotientKernel::try_rows), for a divisor of 3 to `MOST_LIMBS`
/// limbs, whose complement fills the end of `complement`.
#[inline(always)]
pub fn rows<const TRUNCATES: bool>(
    _: crate::arch::Adx,
    quotient: &mut [Limb],
    w: &mut [Limb],
    complement: &[Limb; MOST_LIMBS],
    reciprocal: &[Limb; 2],
) -> (usize, Limb) {
    let (mut left, len) = (quotient.len(), w.len().wrapping_sub(quotient.len()));
    let guard: Limb;
    assert!(left > 0 && (3..=MOST_LIMBS).contains(&len));
    // Both pointers stand 16 limbs below the end of the row.
    let w_row = w.as_mut_ptr().wrapping_add(left + len - 1).wrapping_sub(16);
    let d_row = complement.as_ptr().wrapping_add(MOST_LIMBS - 16);
    // SAFETY: the token proves the instructions. A row touches at most its last `len` columns, and
    // moves down by one limb for each of the `left` limbs of the quotient.
    unsafe {
        std::arch::asm!(
            "lea rax, [rip + 4f]",
            "add {entry}, rax",
            "mov {high}, [rdi + 128]",
            "mov {low}, [rdi + 120]",
            // On Zen 3 the loop's speed varies by a tenth with its place in a cache line. This is the best.
            "jmp 2f",
            ".p2align 6",
            ".skip 48, 0xcc",
            // The estimate, into rdx and the guard. Sums come in the order that their terms are ready.
            // The high product in rax is at most about B/2, so only the last sum can overflow.
            "2: mov rdx, {low}",
            "mulx rcx, rcx, [{reciprocal} + 8]",
            "mov rdx, {high}",
            "mulx r8, r8, [{reciprocal}]",
            "mulx rax, {guard}, [{reciprocal} + 8]",
            "add {low}, rcx",
            "adc rax, 0",
            "add {low}, r8",
            "adc rax, 0",
            "add {guard}, {low}",
            "adc rdx, rax",
            "jc 6f",
            "mov [{quotient} + 8 * {left} - 8], rdx",
            // The top limbs that the row will leave.
            "mov {high}, [rdi + 120]",
            "mov {low}, [rdi + 112]",
            "mulx r8, rcx, [rsi + 112]",
            "add {low}, rcx",
            "adc {high}, r8",
            "mulx rcx, rcx, [rsi + 104]",
            "mov rax, rdx",
            "imul rax, [rsi + 120]",
            "add {low}, rcx",
            "adc {high}, rax",
            // A truncated row has at most `left` + 1 columns.
            ".if {truncates}",
            "lea rax, [rip + 4f - {column_bytes}]",
            "imul rcx, {left}, -{column_bytes}",
            "add rax, rcx",
            "cmp rax, {entry}",
            "cmovg {entry}, rax",
            ".endif",
            // The first column adds q, whichever register it takes its carry from.
            "mov rax, rdx",
            "mov r8, rdx",
            "xor ecx, ecx",
            "notrack jmp {entry}",
            "3:",
            ".irp at, -128, -112, -96, -80, -64, -48, -32, -16, 0, 16, 32, 48, 64, 80, 96, 112",
            r"{{disp8}} mulx rax, rcx, [rsi + \at]",
            "adox rcx, r8",
            r"{{disp8}} adcx rcx, [rdi + \at]",
            r"{{disp8}} mov [rdi + \at], rcx",
            r"mulx r8, rcx, [rsi + \at + 8]",
            "adox rcx, rax",
            r"adcx rcx, [rdi + \at + 8]",
            r"mov [rdi + \at + 8], rcx",
            ".endr",
            "4:",
            ".if 4b - 3b != {row_bytes}",
            ".error \"the columns do not have the stated size\"",
            ".endif",
            "sub rdi, 8",
            "dec {left}",
            "jz 5f",
            // Either stop below needs a guard at one end of its range, so most rows skip both tests.
            "lea rax, [{guard} + 128]",
            "cmp rax, 256",
            "jae 2b",
            "and rdx, {guard}",
            "cmp rdx, -16",
            "jae 5f",
            // The top limbs have wrapped around if they and the guard lie at opposite ends.
            "mov rax, {guard}",
            "sub rax, {high}",
            "sbb rcx, rcx",
            "xor rax, rcx",
            "cmp rax, -128",
            "jb 2b",
            "jmp 5f",
            // The estimate has overflowed, so the limb before was in doubt and is too small.
            "6: mov {guard}, -1",
            "5:",
            truncates = const TRUNCATES as u8,
            column_bytes = const COLUMN_BYTES,
            row_bytes = const MOST_LIMBS * COLUMN_BYTES,
            entry = inout(reg) (len * COLUMN_BYTES).wrapping_neg() => _,
            quotient = in(reg) quotient.as_mut_ptr(),
            reciprocal = in(reg) reciprocal,
            left = inout(reg) left,
            guard = out(reg) guard,
            high = out(reg) _,
            low = out(reg) _,
            inout("rdi") w_row => _,
            in("rsi") d_row,
            out("rax") _,
            out("rcx") _,
            out("rdx") _,
            out("r8") _,
            options(nostack),
        );
    }
    (left, guard)
}
