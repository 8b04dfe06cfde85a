//! GMP's own symbols over bigmul.
