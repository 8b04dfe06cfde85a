//! A shared GMP that the program has loaded, under whatever name.

use super::elf::{self, Object};
use bigmul::drop_in::{Shown, process};
use std::{
    ffi::{CStr, c_int, c_long},
    fmt::{self, Write},
    mem::transmute,
    ptr::with_exposed_provenance,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

#[derive(Clone, Copy)]
pub struct Gmp<'a>(pub(super) Object<'a>);

/// Whether a GMP's calls to its own functions come to us, and how, or why not.
#[derive(Clone, Copy)]
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code, reason = "nothing is redirected"))]
pub enum Reach {
    ByTheLoader,
    Redirected,
    Missed(&'static str),
}

impl<'a> Gmp<'a> {
    pub(super) fn new(object: Object<'a>) -> Option<Self> {
        (!object.is_program() && object.symbol(c"__gmpn_mul_1").is_some()).then_some(Self(object))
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

    pub fn path(&self) -> &'a CStr {
        self.0.path
    }

    fn version(&self) -> impl Iterator<Item = u8> {
        let variable = self.0.symbol(c"__gmp_version");
        let text = variable.and_then(|variable| self.0.read::<usize>(variable.start, 0));
        text.into_iter().flat_map(|text| self.0.string(text))
    }

    /// Whether its functions have the contracts that ours were written for.
    pub fn is_known(&self) -> bool {
        let limb_bits = self.0.symbol(c"__gmp_bits_per_limb");
        let mut version = self.version();
        matches!([version.next(), version.next()], [Some(b'5' | b'6'), Some(b'.')])
            && limb_bits.and_then(|bits| self.0.read::<c_int>(bits.start, 0)) == Some(64)
            // MPIR claims a version of GMP.
            && self.0.symbol(c"__mpir_version").is_none()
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
        formatter.write_str(" from ")?;
        // `Shown` cuts a long text short, and the end of a path matters most.
        let mut parts = self.path().to_bytes().split_inclusive(|&byte| byte == b'/');
        parts.try_for_each(|part| Shown(part).fmt(formatter))
    }
}

/// GMP's own version of a function that we export.
pub struct Original {
    name: &'static CStr,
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
            let found = super::keeping_errno(|| Gmp::first_function(self.name));
            address = found.unwrap_or(Self::MISSING);
            self.address.store(address, Relaxed);
        }
        (address != Self::MISSING).then(|| with_exposed_provenance(address))
    }
}
