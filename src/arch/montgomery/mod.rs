//! Montgomery's reduction (1985): `t / R` modulo an odd `m`, where `R` is a power of two.
//!
//! A residue `x` is held as `x·R`, so the reduced product of two residues is held in the same way.
//! No kernel gives the least residue, and each states its range.

#[cfg(target_arch = "x86_64")]
mod adx;
mod chain;
mod digit_sums;
pub mod digits;
mod kernels;
pub mod limbs;
mod portable;
#[cfg(all(target_arch = "x86_64", feature = "drop-in"))]
pub mod secret;
#[cfg(test)]
mod tests;
