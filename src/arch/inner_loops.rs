//! The kernels with which the drop-in replaces GMP's inner loops. Only x86-64 has them.

#[cfg(target_arch = "x86_64")]
pub use super::{
    limbs::raw::{
        SUBTRACT_IN_MEMORY, add_or_sub_secrets, adx_row, by_one_chain, subtracts_in_memory,
    },
    montgomery::secret::reduce_secret,
};

/// Whether they are faster than GMP's. This asks the CPU and not the back end, which a program may still cap
/// after its GMP has been loaded.
pub fn suit_this_cpu() -> bool {
    #[cfg(target_arch = "x86_64")]
    return super::Avx2::detect().and(super::Adx::detect()).is_some();
    #[cfg(not(target_arch = "x86_64"))]
    false
}
