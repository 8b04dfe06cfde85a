//! Lets the GMP drop-in make the products inside operations itself, by an algorithm that its user has
//! named.

use crate::{limb::Limb, memory::Slot, multiplier::Operands, plan::Context, request::Wanted};

/// Writes what is wanted in its own way and its own memory, or returns `None` to leave the request to
/// the workspace. It returns the guard of a window.
pub type Substitute = fn(Context<'_>, Wanted, &mut [Limb], Operands<'_>) -> Option<Limb>;

/// Only the drop-in sets it, in its own copy of the library.
pub static SUBSTITUTE: Slot<Substitute> = Slot::empty();
