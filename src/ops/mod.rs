//! Operations that are made of many products. They get those and their scratch from a workspace, and
//! know no method of multiplying.

pub mod divide;
pub mod dividend;
#[cfg_attr(not(feature = "internals"), allow(dead_code, reason = "only the benchmark calls it"))]
pub mod matrix;
pub mod modular;
pub mod pow;
pub mod prepared;
mod residual;
pub mod sqrt;
pub mod text;
