//! A fat GMP, which picks its loops for the CPU at run time, and calls them through a table.
//!
//! The table's layout changes between versions. But until it is filled, the place of each function holds
//! the address of a stub that has the same name and `_init`.

use super::{elf::Object, patch};
use crate::symbol::Export;
use std::{ffi::CStr, mem::transmute, ops::Range, ptr::with_exposed_provenance};

/// Far more than any version has.
const MOST_PLACES: usize = 64;

const TABLE: &CStr = c"__gmpn_cpuvec";

/// Its table, if it has one and uses it. The loader may have bound it to another GMP's, with another layout.
pub fn table(gmp: Object<'_>) -> Option<Range<usize>> {
    let is_used = |table: &Range<usize>| {
        gmp.slot(TABLE).is_none_or(|slot| gmp.read(slot, 0) == Some(table.start))
    };
    gmp.symbol(TABLE).filter(is_used)
}

/// Puts these functions of ours in the table, if the GMP has one.
///
/// # Safety
///
/// It must be a GMP of a known version, in whose code no thread is.
pub unsafe fn fill_table<'a>(gmp: Object<'_>, exports: impl Iterator<Item = &'a Export>) {
    let Some((table, fill)) = table(gmp).zip(gmp.symbol(c"__gmpn_cpuvec_init")) else { return };
    let stubs: [Option<usize>; MOST_PLACES] = std::array::from_fn(|place| {
        gmp.read(table.start, place).filter(|_| place < table.len() / size_of::<usize>())
    });
    let mut is_filled = false;
    for export in exports {
        let stub = stub_of(gmp, export.name);
        let Some(place) = stubs.iter().position(|&each| each.is_some() && each == stub) else {
            continue;
        };
        // SAFETY: GMP's function takes nothing, and only fills the table. It would run at the first call
        // anyway, and then overwrite ours. The place is for a function of this name.
        unsafe {
            if !std::mem::replace(&mut is_filled, true) {
                transmute::<*const (), extern "C" fn()>(with_exposed_provenance(fill.start))();
            }
            patch::set_slot(
                gmp,
                table.start + place * size_of::<usize>(),
                (export.address)().addr(),
            );
        }
    }
}

fn stub_of(gmp: Object<'_>, function: &CStr) -> Option<usize> {
    let mut name = [0_u8; 48];
    let bytes = function.to_bytes().iter().chain(b"_init");
    name.iter_mut().zip(bytes).for_each(|(place, &byte)| *place = byte);
    Some(gmp.symbol(CStr::from_bytes_until_nul(&name).ok()?)?.start)
}
