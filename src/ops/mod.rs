//! Operations that are made of many requests. They know plans, and no method.

pub mod pow;
pub mod prepared;
