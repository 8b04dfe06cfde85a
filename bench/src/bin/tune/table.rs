//! Writes a table as Rust source.

use bigmul::internals::{
    arch::Backend,
    tuning::{Threshold, Tuning},
};

/// The constant as `src/tuning.rs` holds it.
pub fn source(backend: Backend, tuning: &Tuning) -> String {
    let fields = [
        ("digits", threshold(tuning.digits)),
        ("thin_digits", number(tuning.thin_digits)),
        ("digit_karatsuba", threshold(tuning.digit_karatsuba)),
        ("karatsuba", threshold(tuning.karatsuba)),
        ("toom32", threshold(tuning.toom32)),
        ("toom3", threshold(tuning.toom3)),
        ("toom4", threshold(tuning.toom4)),
        ("complex_fft", threshold(tuning.complex_fft)),
        ("schoenhage_strassen", threshold(tuning.schoenhage_strassen)),
        ("ntt", threshold(tuning.ntt)),
    ];
    let lines = fields.map(|(name, value)| format!("    {name}: {value},\n")).concat();
    format!("const {}: Tuning = Tuning {{\n{lines}}};\n", backend.name().to_uppercase())
}

fn threshold(threshold: Threshold) -> String {
    if threshold == Threshold::NEVER {
        return "Threshold::NEVER".into();
    }
    format!("from({}, {})", number(threshold.product), number(threshold.square))
}

fn number(len: usize) -> String {
    match len {
        usize::MAX => "usize::MAX".into(),
        10_000.. => format!("{}_{:03}", len / 1000, len % 1000),
        _ => len.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tables_print_exactly_as_the_source_holds_them() {
        for backend in Backend::available() {
            let table = source(backend, Tuning::of(backend));
            assert!(include_str!("../../../../src/tuning.rs").contains(&table), "{table}");
        }
    }
}
