//! Fast convolutions, over primes, the complex numbers and Fermat rings.

pub mod complex;
pub mod fermat;
pub mod ntt;
