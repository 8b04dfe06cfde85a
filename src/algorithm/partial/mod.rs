//! Methods that turn a request for part of a product into smaller requests.

pub mod cyclic_split;
pub mod mulders;
pub mod shorten;
