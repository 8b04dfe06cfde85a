//! `BIGMUL_ALGORITHM`.

use bigmul::{
    Algorithm,
    drop_in::{Setting, parse_switch},
};
use std::fmt;

static ALGORITHM: Setting<Names> =
    Setting::new(c"BIGMUL_ALGORITHM", Names, Algorithm::Auto as usize, |name| {
        let is_off = parse_switch(name) == Some(false);
        let algorithm = if is_off { Some(Algorithm::Auto) } else { Algorithm::from_name(name) };
        algorithm.map(|algorithm| algorithm as usize)
    });

/// Prints the name of every algorithm.
struct Names;

impl fmt::Display for Names {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        Algorithm::all().enumerate().try_for_each(|(index, algorithm)| {
            write!(formatter, "{}{}", if index == 0 { "one of " } else { ", " }, algorithm.name())
        })
    }
}

pub fn forced() -> Option<Algorithm> {
    Algorithm::all().nth(ALGORITHM.get()).filter(|&name| name != Algorithm::Auto)
}
