//! Asks an x86-64 CPU which instructions it has.
//!
//! The standard library can tell too, but it asks many more questions, and in a virtual machine
//! each takes longer than a product of 64 limbs. The bits are those of Intel's Software Developer's
//! Manual, under CPUID and "Detection of Intel AVX instructions".

use std::{
    arch::x86_64::{__cpuid, __cpuid_count, _xgetbv},
    sync::atomic::{AtomicU16, Ordering::Relaxed},
};

/// Where `cpuid` reports a feature: the place of a register in `ask`, and a bit of it.
const FEATURES: [(&str, usize, u32); 13] = [
    ("fma", 0, 12),
    ("avx2", 1, 5),
    ("bmi2", 1, 8),
    ("avx512f", 1, 16),
    ("avx512dq", 1, 17),
    ("adx", 1, 19),
    ("avx512ifma", 1, 21),
    ("avx512bw", 1, 30),
    ("avx512vl", 1, 31),
    ("avx512vbmi", 2, 1),
    ("avx512vbmi2", 2, 6),
    ("vpclmulqdq", 2, 10),
    ("amd", 3, 0),
];

/// A feature's bit in [`features`], if its name starts with `start`. With `whole` it must end there.
pub(super) const fn named(start: &str, whole: bool) -> u16 {
    let (mut bits, mut index) = (0, 0);
    while index < FEATURES.len() {
        if let Some((head, rest)) = FEATURES[index].0.split_at_checked(start.len())
            && head.eq_ignore_ascii_case(start)
            && (rest.is_empty() || !whole)
        {
            bits |= 1 << index;
        }
        index += 1;
    }
    assert!(bits != 0, "the feature is in the table");
    bits
}

/// Whether the CPU has a feature, and the system lets programs use it.
macro_rules! has_feature {
    ($name:literal) => {
        $crate::arch::cpuid::features() & const { $crate::arch::cpuid::named($name, true) } != 0
    };
}
pub(super) use has_feature;

/// In place of the features, until the CPU has been asked.
const UNASKED: u16 = 1 << FEATURES.len();
static KNOWN: AtomicU16 = AtomicU16::new(UNASKED);

/// One bit for each of `FEATURES`.
#[inline(always)]
pub(super) fn features() -> u16 {
    if known_features() == UNASKED {
        KNOWN.store(ask(), Relaxed);
    }
    known_features()
}

/// As [`features`] once that has been called. Until then every feature seems absent.
#[inline(always)]
pub(super) fn known_features() -> u16 {
    KNOWN.load(Relaxed)
}

#[cold]
fn ask() -> u16 {
    // Every feature that a token needs comes with one from leaf 7.
    let maker = __cpuid(0);
    if maker.eax < 7 {
        return 0;
    }
    let (basic, extended) = (__cpuid(1).ecx, __cpuid_count(7, 0));
    let is_amd = maker.ebx.to_le_bytes() == *b"Auth";
    let registers = [basic, extended.ebx, extended.ecx, is_amd.into()];
    let mut found = 0;
    for (index, (_, register, bit)) in FEATURES.into_iter().enumerate() {
        found |= ((registers[register] >> bit & 1) as u16) << index;
    }

    const OSXSAVE_AND_AVX: u32 = 3 << 27;
    const AVX: u32 = 1 << 28;
    const F16C: u32 = 1 << 29;
    const YMM_STATE: u64 = 0x06;
    const ZMM_STATE: u64 = 0xe6;
    // SAFETY: OSXSAVE says that the system has enabled `xgetbv`.
    let saved = if basic & OSXSAVE_AND_AVX == OSXSAVE_AND_AVX { unsafe { _xgetbv(0) } } else { 0 };
    if saved & YMM_STATE != YMM_STATE {
        found &= const { !(named("avx", false) | named("fma", true)) };
    }
    // Some Skylake CPUs without AVX claim BMI2 but lack it (Intel's erratum SKL052).
    if basic & AVX == 0 {
        found &= const { !named("bmi2", true) };
    }
    // The compiler takes AVX-512 to include F16C.
    if saved & ZMM_STATE != ZMM_STATE || basic & F16C == 0 {
        found &= const { !named("avx512", false) };
    }
    found
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_standard_library_agrees() {
        macro_rules! compare {
            ($($name:tt)*) => {$(
                assert_eq!(has_feature!($name), is_x86_feature_detected!($name), $name);
            )*};
        }
        compare!("fma" "avx2" "bmi2" "adx" "avx512f" "avx512dq" "avx512ifma" "avx512bw" "avx512vl"
            "avx512vbmi" "avx512vbmi2");
    }
}
