//! Fourier transforms over the integers modulo 2^N + 1, where 2^2N = 1 and so every root of unity
//! is a shift, or for the odd powers of √2 a shift and two additions.
//!
//! A transform here is a tree of remainders. A node holds a polynomial modulo x^len − w², with
//! lower and upper halves `low` and `high`; its children hold `low + w·high` modulo x^(len/2) − w
//! and `low − w·high` modulo x^(len/2) + w. So all butterflies of a node share one root, the leaves
//! are the points, the polynomial's values at the roots, and no pass ever reorders them.
//!
//! The coefficients are laid out as a matrix, for the cache. The top layers of the tree mix only
//! within a [`column`], and the others only within a [`row`].

pub mod column;
pub mod ring;
pub mod row;
#[cfg(test)]
mod tests;
