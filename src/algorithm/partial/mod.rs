//! Methods that turn a request into smaller ones of other kinds.

pub mod cyclic_split;
pub mod mulders;
pub mod shorten;
pub mod two_residues;
