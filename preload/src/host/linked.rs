//! Weak references to the GMP that the program was linked with. Nothing else reaches into a static
//! program. Each is `None` if the program has no such symbol.

use std::ffi::{c_char, c_void};

pub type Allocate = unsafe extern "C" fn(usize) -> *mut c_void;
pub type Release = unsafe extern "C" fn(*mut c_void, usize);
pub type Getter = unsafe extern "C" fn(&mut Option<Allocate>, *mut c_void, &mut Option<Release>);

/// A variable of GMP's that points to a constant, which ends in a NUL.
#[repr(transparent)]
pub struct Text(pub *const c_char);

/// Stable Rust has weak references only in assembly, and that only for some CPUs.
macro_rules! weak {
    ($($name:ident: $type:ty = $symbol:literal;)*) => {
        weak!(any(
            target_arch = "x86_64",
            target_arch = "aarch64",
            target_arch = "riscv64",
            target_arch = "loongarch64"
        ) => $($name: $type = $symbol;)*);
    };
    ($has_assembly:meta => $($name:ident: $type:ty = $symbol:literal;)*) => {$(
        #[cfg($has_assembly)]
        std::arch::global_asm!(
            concat!(".weak ", $symbol),
            ".pushsection .data.rel.ro.bigmul_linked, \"aw\"",
            ".balign 8",
            concat!(".globl bigmul_linked", $symbol),
            concat!(".hidden bigmul_linked", $symbol),
            concat!("bigmul_linked", $symbol, ": .quad ", $symbol),
            ".popsection",
        );

        #[cfg($has_assembly)]
        // SAFETY: the word above is null or the symbol's address, and never changes once the
        // program runs.
        unsafe extern "C" {
            #[link_name = concat!("bigmul_linked", $symbol)]
            pub safe static $name: Option<$type>;
        }

        #[cfg(not($has_assembly))]
        pub const $name: Option<$type> = None;
    )*};
}

weak! {
    GETTER: Getter = "__gmp_get_memory_functions";
    VERSION: &'static Text = "__gmp_version";
    MPIR_VERSION: &'static Text = "__mpir_version";
}
