//! The libraries that `dlmopen` has loaded apart from the program's. A preloaded library is not
//! among them, and only the lists that the loader keeps for debuggers show them.

use super::elf;
use std::{
    ffi::{CStr, c_char, c_int},
    iter::successors,
    ptr::with_exposed_provenance,
};

const DT_DEBUG: u64 = 21;

/// `r_debug_extended` of `link.h`. It has `next` only from version 2 on, which glibc 2.35 brought.
#[repr(C)]
struct Namespace {
    version: c_int,
    first: *const Library,
    unused: [usize; 3],
    next: *const Namespace,
}

/// The start of `link_map`.
#[repr(C)]
struct Library {
    base: usize,
    path: *const c_char,
    dynamic: usize,
    next: *const Library,
}

/// Offers the path of each that is named like a GMP to `visit`, which must load nothing. Returns
/// whether the program has ever had such a namespace.
pub fn for_each_gmp(mut visit: impl FnMut(&CStr)) -> bool {
    let mut visit_if_gmp = |path: &CStr| {
        let name = path.to_bytes().rsplit(|&byte| byte == b'/').next().unwrap_or_default();
        if name.starts_with(b"libgmp") && !name.starts_with(b"libgmpxx") {
            visit(path);
        }
    };
    // The program comes first, and the loader changes no list while it is being visited.
    let has_others = elf::find_map(|program| {
        let own = with_exposed_provenance::<Namespace>(program.dynamic(DT_DEBUG).unwrap_or(0));
        // SAFETY: the loader has put the address of the first namespace there, if anything.
        unsafe {
            let second = (!own.is_null() && (*own).version >= 2).then(|| (*own).next.as_ref());
            for namespace in successors(second.flatten(), |namespace| namespace.next.as_ref()) {
                for library in successors(namespace.first.as_ref(), |library| library.next.as_ref())
                {
                    visit_if_gmp(CStr::from_ptr(library.path));
                }
            }
            Some(second.flatten().is_some())
        }
    });
    has_others == Some(true)
}
