//! The back end: which instructions the kernels use.

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
use super::tokens::*;
use crate::settings::{Setting, is_any_of};
use std::{
    ffi::CStr,
    mem::transmute,
    sync::atomic::{AtomicU8, Ordering::Relaxed},
};

/// A set of instructions that this CPU is known to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Backend {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Adx(Adx),
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx2WithAdx(Avx2, Adx),
    #[cfg(target_arch = "x86_64")]
    Avx512Ifma(Avx512),
    #[cfg(target_arch = "aarch64")]
    Neon(Neon),
}

/// The name of a back end. Unlike a [`Backend`] it proves nothing, so every target has every
/// variant, and a table elsewhere can match on it with no `cfg` and no wildcard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Isa {
    Portable,
    Adx,
    Avx2,
    Avx512Ifma,
    Neon,
}

impl Isa {
    /// From least to most capable. `Neon` stands last: on Arm every x86 name then caps to `Portable`.
    pub const ALL: [Self; 5] =
        [Self::Portable, Self::Adx, Self::Avx2, Self::Avx512Ifma, Self::Neon];

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|&isa| is_any_of(name, SPELLINGS[isa as usize]))
    }

    pub fn c_name(self) -> &'static CStr {
        NAMES[self as usize]
    }

    pub fn name(self) -> &'static str {
        self.c_name().to_str().unwrap_or_default()
    }
}

const NAMES: [&CStr; Isa::ALL.len()] = [c"portable", c"adx", c"avx2", c"avx512ifma", c"neon"];

/// Each of `NAMES`, and what else people call it. The last one caps nothing.
const SPELLINGS: [&[&str]; NAMES.len()] = [
    &["portable", "generic", "scalar", "baseline", "none", "off"],
    &["adx"],
    &["avx2"],
    &["avx512ifma", "avx512", "ifma", "ifma52", "avx512ifma52"],
    &["neon", "asimd", "auto", "native", "best", "max"],
];

static CAP: Setting = Setting::new(
    c"BIGMUL_ISA",
    "auto, portable, adx, avx2, avx512ifma or neon",
    NAMES.len() - 1,
    |text| Isa::from_name(text).map(|isa| isa as usize),
);

// SAFETY: tokens have no size, so an optional back end is just its one-byte tag.
static CURRENT: AtomicU8 = AtomicU8::new(unsafe { transmute::<Option<Backend>, u8>(None) });

impl Backend {
    /// The best back end that the CPU has and `BIGMUL_ISA` allows.
    #[inline]
    pub fn current() -> Self {
        #[cold]
        fn choose() -> Backend {
            let allowed =
                Backend::available().filter(|backend| backend.isa() as usize <= CAP.get());
            let backend = allowed.last().unwrap_or(Backend::Portable);
            // SAFETY: tokens have no size, so a back end is just its one-byte tag.
            CURRENT.store(unsafe { transmute::<Option<Backend>, u8>(Some(backend)) }, Relaxed);
            backend
        }

        Self::chosen().unwrap_or_else(choose)
    }

    /// [`current`](Self::current) once that has been called. It makes no call, so a short
    /// function that uses it need save no registers.
    #[inline(always)]
    pub fn chosen() -> Option<Self> {
        // SAFETY: `CURRENT` holds `None` or a back end that was detected.
        unsafe { transmute::<u8, Option<Self>>(CURRENT.load(Relaxed)) }
    }

    /// Every back end that the CPU has, from least to most capable.
    #[inline(always)]
    pub fn available() -> impl Iterator<Item = Self> {
        [
            Some(Self::Portable),
            #[cfg(target_arch = "x86_64")]
            Adx::detect().map(Self::Adx),
            #[cfg(target_arch = "x86_64")]
            Avx2::detect().map(|avx2| match Adx::detect() {
                Some(adx) => Self::Avx2WithAdx(avx2, adx),
                None => Self::Avx2(avx2),
            }),
            #[cfg(target_arch = "x86_64")]
            Avx512::detect().map(Self::Avx512Ifma),
            #[cfg(target_arch = "aarch64")]
            Neon::detect().map(Self::Neon),
        ]
        .into_iter()
        .flatten()
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub fn adx(self) -> Option<Adx> {
        match self {
            Self::Portable | Self::Avx2(_) => None,
            Self::Adx(adx) | Self::Avx2WithAdx(_, adx) => Some(adx),
            Self::Avx512Ifma(avx512) => Some(avx512.adx()),
        }
    }

    pub fn c_name(self) -> &'static CStr {
        self.isa().c_name()
    }

    pub fn name(self) -> &'static str {
        self.isa().name()
    }

    #[inline(always)]
    pub fn isa(self) -> Isa {
        match self {
            Self::Portable => Isa::Portable,
            #[cfg(target_arch = "x86_64")]
            Self::Adx(_) => Isa::Adx,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) | Self::Avx2WithAdx(..) => Isa::Avx2,
            #[cfg(target_arch = "x86_64")]
            Self::Avx512Ifma(_) => Isa::Avx512Ifma,
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => Isa::Neon,
        }
    }
}
