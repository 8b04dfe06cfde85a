// The registry: one row for each algorithm. `registry.rs` makes the Rust enum of it, and `build.rs`
// the C constants.
//
// A row is `Variant = number, rank, [name, other names…], function;`. Numbers are for ever and have
// no gaps. A named algorithm leaves its small sub-products to those of lower rank.
algorithms! {
    /// The fastest method for the operands and the CPU.
    #[default]
    Auto = 0, 250, ["auto", "automatic", "default"], |call, product, operands| call::run(call.parts, product, operands);
    /// Egyptian multiplication, by additions alone.
    DoubleAndAdd = 1, 0, ["double-and-add", "shift-and-add", "egyptian", "peasant", "russian-peasant"], double_and_add::by_name;
    /// Every digit by every digit.
    Schoolbook = 2, 10, ["schoolbook", "school", "grade-school", "basecase", "classical", "naive", "long"], schoolbook::by_name;
    /// Divide and conquer with four half-size products.
    Split = 3, 20, ["split"], split::by_name;
    /// Three half-size products.
    Karatsuba = 4, 30, ["karatsuba", "toom2", "toom22", "karatsuba-ofman"], karatsuba::by_name;
    /// Toom-2.5: three pieces by two, in four products.
    Toom32 = 5, 40, ["toom32", "toom2.5", "toom-cook-2.5"], toom::toom32::by_name;
    /// Five third-size products.
    Toom3 = 6, 50, ["toom3", "toom33", "toom-cook-3"], toom::toom3::by_name;
    /// Seven quarter-size products.
    Toom4 = 7, 60, ["toom4", "toom44", "toom-cook-4"], toom::toom4::by_name;
    /// Toom-Cook with more pieces as the operands grow.
    ToomKnuth = 8, 70, ["toom-knuth"], toom::knuth::by_name;
    /// A floating-point FFT with a proved rounding bound.
    ComplexFft = 9, 100, ["complex-fft", "fft"], complex_fft::by_name;
    /// A transform modulo 2^N + 1.
    SchoenhageStrassen = 10, 110, ["schoenhage-strassen", "ss", "ssa", "schoenhage"], schoenhage_strassen::by_name;
    /// A truncated transform modulo several primes.
    Ntt = 11, 120, ["ntt", "number-theoretic-transform"], ntt::by_name;
    /// Harvey and van der Hoeven's method, with scaled-down parameters.
    HarveyHoeven = 12, 200, ["harvey-hoeven", "harvey-van-der-hoeven", "hvdh"], harvey_hoeven::by_name;
    /// Schoenhage's residues modulo numbers of the form 2^e - 1.
    Schoenhage1966 = 13, 65, ["schoenhage-1966"], schoenhage_1966::by_name;
    /// Fuerer's transform, whose roots of unity are mostly shifts, scaled down.
    Fuerer = 14, 140, ["fuerer", "furer", "fürer", "FÜRER"], fuerer::by_name;
    /// Short DFTs as integer products (Harvey, van der Hoeven and Lecerf), scaled down.
    BluesteinKronecker = 15, 150, ["bluestein-kronecker"], bluestein_kronecker::by_name;
    /// The same with truncated products: a reconstruction of Harvey's method, scaled down.
    TruncatedKronecker = 16, 160, ["truncated-kronecker"], truncated_kronecker::by_name;
    /// Cyclotomic coefficient rings (Harvey and van der Hoeven), scaled down.
    Cyclotomic = 17, 170, ["cyclotomic"], cyclotomic::by_name;
    /// Short lattice vectors (Harvey and van der Hoeven), scaled down.
    Lattice = 18, 180, ["lattice"], lattice::by_name;
    /// Transforms of prime length, by Rader's trick.
    Rader = 19, 130, ["rader"], rader::by_name;
    /// A floating-point FFT and a transform modulo one prime, on the same digits.
    FftNtt = 20, 125, ["fft-ntt"], fft_ntt::by_name;
}
