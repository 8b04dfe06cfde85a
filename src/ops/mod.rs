//! Operations that are made of many products. They get those and their scratch from a workspace, and
//! know no method of multiplying.

pub mod divide;
pub mod dividend;
pub mod exact;
pub mod gcd;
pub mod modular;
pub mod pow;
pub mod prepared;
mod residual;
pub mod sqrt;
pub mod text;
