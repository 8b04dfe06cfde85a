//! Compares the C interface with GMP. `BIGMUL_ISA` picks the back end, and the input all the rest.

#![no_main]

mod c_api;
mod case;
mod division;
mod gcd;
mod gmp;
mod modular;
mod number;
mod operation;
mod outcome;
mod pattern;
mod products;
mod residues;
mod text;

use case::Case;
use operation::Operation;

libfuzzer_sys::fuzz_target!(|case: Case| {
    bigmul::set_threads(case.sizes().workers);
    match case.operation {
        Operation::Product(product) => products::check(&case, product),
        Operation::Division(division) => division.check(&case),
        Operation::Root(root) => root.check(&case),
        Operation::Conversion(conversion) => conversion.check(&case),
        Operation::Modular(modular) => modular.check(&case),
        Operation::Gcd(gcd) => gcd.check(&case),
    }
});
