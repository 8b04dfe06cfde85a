//! The three ways to build a product from products of blocks. Every method that needs one uses
//! these, and passes in how a block is multiplied.

pub mod bands;
pub mod blocks;
pub mod overlap;
#[cfg(test)]
mod tests;
