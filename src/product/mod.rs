//! Results other than the plain product.

pub mod high;
pub mod low;
pub mod pow;
pub mod prepared;
pub mod wrap;
