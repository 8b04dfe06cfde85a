//! Operations that are made of many requests. They know plans, and no method.

pub mod divide;
pub mod dividend;
pub mod modular;
pub mod multiplicand;
pub mod pow;
pub mod prepared;
mod residual;
pub mod sqrt;
pub mod text;
