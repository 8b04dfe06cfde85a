//! Wrap-around products: modulo B^n − 1 and modulo B^n + 1.

pub mod cyclic;
pub mod negacyclic;
#[cfg(test)]
mod tests;
