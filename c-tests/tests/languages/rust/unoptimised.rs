//! `make test` builds the crate for these tests as a dependent's debug profile does, with frames that
//! are a hundred times the usual size.

use bigmul::Algorithm;
use std::{env, process::Command};

#[test]
fn workers_have_stack_enough() {
    // A process has one back end, and the largest frames are those of AVX2.
    if env::var_os("BIGMUL_ISA").is_none() && bigmul::isa() == "avx512ifma" {
        let mut again = Command::new(env::current_exe().unwrap());
        again.arg("workers_have_stack_enough").env("BIGMUL_ISA", "avx2");
        assert!(bigmul_c_tests::run(&mut again).contains("1 passed"));
        return;
    }
    bigmul::set_threads(2);
    let (ones, mut square) = (vec![u64::MAX; 100_000], vec![0; 200_000]);
    bigmul::mul_with(Algorithm::Ntt, &mut square, &ones, &ones.clone()).unwrap();
    assert_eq!((square[0], square[100_000]), (1, u64::MAX - 1));
    assert!(square[1..100_000].iter().all(|&limb| limb == 0) && square[100_001..] == ones[1..]);
}
