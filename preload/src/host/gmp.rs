//! A shared GMP that the program has loaded, under whatever name.

use super::{
    elf::{self, Object},
    version,
};
use bigmul::drop_in::{Shown, process};
use std::{
    ffi::{CStr, c_int, c_long},
    fmt::{self, Write},
    mem::transmute,
    ptr::with_exposed_provenance,
    sync::atomic::{AtomicU8, AtomicUsize, Ordering::Relaxed},
};

#[derive(Clone, Copy)]
pub struct Gmp<'a>(pub(super) Object<'a>);

/// Whether a GMP's calls to its own functions come to us, and how, or why not.
#[derive(Clone, Copy)]
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code, reason = "nothing is redirected"))]
pub enum Reach {
    ByTheLoader,
    Redirected,
    /// It binds its own calls, and this kept it from being redirected.
    Missed(&'static str),
    /// Its calls were left to it or given back to it, for this reason.
    LeftAlone(&'static str),
    /// It is an unknown one beside a known one, and we did not see it being loaded.
    InDoubt,
}

impl<'a> Gmp<'a> {
    pub(super) fn new(object: Object<'a>) -> Option<Self> {
        // A library may hold both GMP's archive and ours. Its functions of our names are then ours.
        let holds_us = || object.flags_at(Self::tells_version as *const () as usize, 1).is_some();
        // Another copy of this library defines the same function, and also the hook.
        let is_gmp = !object.is_program()
            && object.symbol(c"__gmpn_mul_1").is_some()
            && object.symbol(c"__gmon_start__").is_none();
        (is_gmp && !holds_us()).then_some(Self(object))
    }

    /// Offers each to `visit`, which must load nothing, until that returns something.
    pub fn find_map<R>(mut visit: impl FnMut(Gmp<'_>) -> Option<R>) -> Option<R> {
        elf::find_map(|object| visit(Gmp::new(object)?))
    }

    /// The address of the function `name` in the first GMP that has it, which then stays loaded.
    pub fn first_function(name: &CStr) -> Option<usize> {
        // SAFETY: it is pinned at once, and a program does not unload a GMP while it computes.
        let found = Self::find_map(|gmp| Some((unsafe { gmp.0.kept() }, gmp.0.symbol(name)?)));
        found.filter(|(object, _)| process::pin(object.path)).map(|(_, function)| function.start)
    }

    /// The address of the function `name`, if the process has just one GMP, and that is shared. Nothing keeps it
    /// loaded.
    #[cfg(target_arch = "x86_64")]
    pub fn sole_function(name: &CStr) -> Option<usize> {
        let mut first = None;
        let second = Self::find_map(|Gmp(gmp)| {
            let is_static = |text: &CStr| gmp.flags_at(text.as_ptr().addr(), 1).is_none();
            first.replace(gmp.symbol(name).filter(|_| !version::linked().is_some_and(is_static)))
        });
        first.filter(|_| second.is_none()).flatten().map(|function| function.start)
    }

    /// Whether its `redc` functions subtract the modulus themselves, as MPIR's do too.
    #[cfg(target_arch = "x86_64")]
    pub fn has_early_redc(&self) -> bool {
        self.tells_version() && version::has_early_redc(self.version()) || self.is_mpir()
    }

    fn is_mpir(&self) -> bool {
        self.0.symbol(c"__mpir_version").is_some()
    }

    /// A library that has taken only a part of GMP's archive may not.
    pub(super) fn tells_version(&self) -> bool {
        self.version().next().is_some()
    }

    fn version(&self) -> impl Iterator<Item = u8> {
        let variable = self.0.symbol(c"__gmp_version");
        let text = variable.and_then(|variable| self.0.read::<usize>(variable.start, 0));
        text.into_iter().flat_map(|text| self.0.string(text))
    }

    /// Whether its functions have the contracts that ours were written for.
    pub fn is_known(&self) -> bool {
        let limb_bits = self.0.symbol(c"__gmp_bits_per_limb");
        version::is_known(self.version())
            && limb_bits.is_none_or(|bits| self.0.read::<c_int>(bits.start, 0) == Some(64))
            // MPIR claims a version of GMP.
            && !self.is_mpir()
    }

    /// Why it must keep all its own code, if it must.
    pub fn reason_to_leave_alone(&self) -> Option<&'static str> {
        // Our symbols then pass every call on to the first, which is no place for this one's.
        let first = is_first_unknown().then_some("an unknown GMP was loaded before it");
        match () {
            () if !self.tells_version() => Some("it does not tell its version"),
            () if !self.is_known() => Some(version::UNKNOWN),
            () => first,
        }
    }

    /// Whether the loader binds its calls to our symbols. A lazy binding shows only when it is
    /// used, so this asks for the scratch of a negative length: mere arithmetic, on top of
    /// `__gmpn_mulmod_bnm1_next_size`. GMP's own keeps the length negative, and ours makes it 1.
    pub fn calls_us(&self) -> bool {
        let Some(function) = self.0.symbol(c"__gmpn_binvert_itch").filter(|_| self.is_known())
        else {
            return false;
        };
        // SAFETY: that is the function's type in the known versions, and it touches no memory.
        let scratch_len: extern "C" fn(c_long) -> c_long =
            unsafe { transmute(with_exposed_provenance::<()>(function.start)) };
        scratch_len(-1000) > 0
    }
}

/// Its version and its file.
impl fmt::Display for Gmp<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("GMP ")?;
        for byte in self.version().take(20).filter(u8::is_ascii_graphic) {
            formatter.write_char(byte.into())?;
        }
        write!(formatter, " from {}", shown_path(self.0.path))
    }
}

/// `Shown` cuts a long text short, and the end of a path matters most.
pub fn shown_path(path: &CStr) -> impl fmt::Display {
    fmt::from_fn(|formatter| {
        let mut parts = path.to_bytes().split_inclusive(|&byte| byte == b'/');
        parts.try_for_each(|part| write!(formatter, "{}", Shown(part)))
    })
}

/// GMP's own version of a function that we export.
pub struct Original {
    pub name: &'static CStr,
    address: AtomicUsize,
}

impl Original {
    const UNKNOWN: usize = 0;
    const MISSING: usize = 1;

    pub const fn new(name: &'static CStr) -> Self {
        Self { name, address: AtomicUsize::new(Self::UNKNOWN) }
    }

    /// `None` in a program that has no shared GMP.
    pub fn get(&self) -> Option<*const ()> {
        let mut address = self.address.load(Relaxed);
        if address == Self::UNKNOWN {
            address = Gmp::first_function(self.name).unwrap_or(Self::MISSING);
            self.address.store(address, Relaxed);
        }
        (address != Self::MISSING).then(|| with_exposed_provenance(address))
    }
}

/// Whether the GMP that our symbols stand in for is an unknown one. That is the first shared GMP
/// that tells its version, or else one that is linked in. It is decided once, since a caller's
/// buffers must suit whichever function it gets.
#[inline]
pub fn is_first_unknown() -> bool {
    const UNDECIDED: u8 = 2;
    static ANSWER: AtomicU8 = AtomicU8::new(UNDECIDED);

    #[cold]
    fn decide() {
        let answer = Gmp::find_map(|gmp| gmp.tells_version().then(|| !gmp.is_known()))
            .unwrap_or_else(version::is_linked_unknown);
        _ = ANSWER.compare_exchange(UNDECIDED, answer.into(), Relaxed, Relaxed);
    }

    if ANSWER.load(Relaxed) == UNDECIDED {
        decide();
    }
    ANSWER.load(Relaxed) == 1
}
