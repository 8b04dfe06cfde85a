//! Convolutions in the ring of integers modulo B^n + 1, where roots of unity are shifts.

pub mod residue;
