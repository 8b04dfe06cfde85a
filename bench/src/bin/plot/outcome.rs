//! What can go wrong while a picture is drawn.

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
