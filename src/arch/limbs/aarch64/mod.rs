//! Code for AArch64.
//!
//! It has only steps, which `native` names, and which the portable kernels are built from. A whole
//! kernel belongs here too, in a file named like its twin in `x86_64/`. It takes effect through the
//! arm for `Backend::Neon` in `select`, where rows and the basecase need `Rows` and `Basecase` for
//! the token `Neon`. A kernel for shifts takes the arm `narrow_fma` in `shifts`.

pub mod chains;
pub mod row_step;
