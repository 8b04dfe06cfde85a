//! A second Rust static library, with its own copy of the standard library.

#[unsafe(no_mangle)]
pub extern "C" fn neighbour_count_digits(n: u64) -> usize {
    n.to_string().len()
}
