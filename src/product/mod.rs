//! Results other than the plain product.

pub mod half;
pub mod pow;
pub mod prepared;
mod scan;
mod thresholds;
pub mod wrap;
