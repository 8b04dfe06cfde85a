//! Code for AArch64.
//!
//! It has only steps, which `native` names, and which the portable kernels are built from. A whole
//! kernel belongs here too, in a file named like its twin in `x86_64/`, and is chosen in `select`:
//!
//! - Rows, the basecase, the butterfly and the quotient loop need a variant of `Kernels`, and the
//!   first two need `RowKernels` and `Basecase` for the token `Neon`.
//! - Sums take the arm for `Backend::Neon` in `add_or_sub`.
//! - Shifts are chosen in `shifts` instead, where they take the arm `narrow_fma`.

pub mod chains;
pub mod row_step;
