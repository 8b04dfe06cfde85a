use super::{base::Precise, weights::BLOCK, *};
use crate::{
    arch::limbs::Input,
    memory::Buffer,
    nat,
    testing::{Random, product_of},
    transform::complex::roots::ONE,
};

const WRAPS: [Wrap; 2] = [Wrap::Cyclic, Wrap::Negacyclic];

struct Bench {
    fft: WeightedFft,
    table: Buffer,
    m: Vec<Limb>,
}

fn poisoned_lines(len: usize) -> Buffer {
    let mut buffer = Buffer::lasting(len).unwrap();
    buffer.fill(!0);
    buffer
}

impl Bench {
    fn new(fft: WeightedFft) -> Self {
        let (WeightedModulus { k, n, wrap }, mut table) =
            (fft.modulus, poisoned_lines(fft.table_len()));
        fft.fill_table(&mut table);
        let mut m = [vec![0; n / 64], product_of(&[k], &[1 << (n % 64)])].concat();
        _ = if wrap == Wrap::Cyclic { nat::sub_limb(&mut m, 1) } else { nat::add_limb(&mut m, 1) };
        Self { fft, table, m }
    }

    fn reduced(&self, number: &[Limb]) -> Vec<Limb> {
        let mut rest = vec![0; self.m.len()];
        crate::rem(&mut rest, number, &self.m).unwrap();
        rest
    }

    /// The words of these digits, their norm, and the least residue that they stand for.
    fn residue(&self, digit: impl Fn(usize) -> i64) -> (Buffer, Norm, Vec<Limb>) {
        let (places, mut words) = (self.fft.places, poisoned_lines(self.fft.words_len()));
        let (weights, mut squares) = (Weights::new(places, &self.table), 0.0);
        let mut sums = [(); 2].map(|()| vec![0; self.m.len() + 2]);
        places.clear_gaps(&mut words);
        for j in 0..places.count {
            let (along, bit, value) = (j % places.stream_len(), places.bit(j), digit(j));
            let (block, index) =
                (weights.block(j / places.stream_len(), along / BLOCK), along % BLOCK);
            words[places.word(j)] = block.weigh(value, index, (bit - places.bit(j - index)) as u64);
            squares += f64::from_bits(words[places.word(j)]).powi(2);
            nat::add_signed(
                &mut sums[usize::from(value < 0)][bit / 64..],
                i128::from(value.abs()) << (bit % 64),
            );
        }
        (words, Norm::of_squares(squares), self.difference(&sums[0], &sums[1]))
    }

    fn difference(&self, a: &[Limb], b: &[Limb]) -> Vec<Limb> {
        let mut rest = self.reduced(a);
        if nat::sub_assign(Backend::Portable, &mut rest, &self.reduced(b)) != 0 {
            nat::add_assign(Backend::Portable, &mut rest, &self.m);
        }
        rest
    }

    fn value(&self, words: &[Limb]) -> Vec<Limb> {
        let mut number = vec![!0; self.fft.number_len()];
        self.fft.write(&mut number, words, &self.table);
        if number.last().unwrap().cast_signed() >= 0 {
            return self.reduced(&number);
        }
        nat::negate(&mut number);
        self.difference(&[0], &number)
    }

    /// Checks the value, and that the norm is no less than the words'.
    #[track_caller]
    fn check(&self, words: &[Limb], norm: Norm, expected: &[Limb]) {
        let words = &words[..self.fft.words_len()];
        assert!(self.value(words) == self.reduced(expected), "{:?}", self.fft);
        let squares: f64 = words.iter().map(|&word| f64::from_bits(word).powi(2)).sum();
        assert!(squares.sqrt() <= norm.bound.into());
    }

    /// Multiplies digits with these signs, which are as large as the norm check lets through.
    fn check_largest(&self, signs: [&dyn Fn(usize) -> i64; 2], is_square: bool, threads: usize) {
        let (fft, len) = (&self.fft, self.fft.words_len());
        let norm_of_ones = f64::from(self.residue(|_| 1 << 10).1.bound) / 1024.0;
        let size = (((fft.norm_limit as f64).sqrt() - 3.0) / norm_of_ones) as i64;
        let (mut x, first, u) = self.residue(|j| signs[0](j) * size);
        let (mut y, second, v) = self.residue(|j| signs[usize::from(!is_square)](j) * size);
        assert!(
            fft.takes([first, second])
                && !fft.takes([self.residue(|_| size + size / 1000 + 2).1; 2])
        );
        let norm =
            fft.mul(&mut x[..len], (!is_square).then_some(&mut y[..len]), &self.table, threads);
        self.check(&x, norm, &product_of(&product_of(&u, &v), &[fft.modulus.k]));
    }
}

/// The transforms for the largest exponent of each length, and for the next, up to so many points.
fn at_each_change(
    backend: Backend,
    (k, wrap): (Limb, Wrap),
    most_points: usize,
) -> Vec<WeightedFft> {
    let new = |n| WeightedFft::new(backend, WeightedModulus { k, n, wrap });
    let (mut all, mut low) = (vec![], 2400);
    while let Some(first) = new(low).filter(|fft| fft.places.count <= 2 * most_points) {
        let mut high = 42 * first.places.count;
        while high - low > 1 {
            let middle = low.midpoint(high);
            *if new(middle).is_some_and(|fft| fft.places.count <= first.places.count) {
                &mut low
            } else {
                &mut high
            } = middle;
        }
        all.extend([first, new(low).unwrap()]);
        low = high;
    }
    all
}

/// One back end of each kind of lanes.
fn backends() -> impl Iterator<Item = Backend> {
    Backend::available().filter(|backend| backend.isa() != crate::arch::Isa::Adx)
}

#[test]
fn the_base_is_a_root_of_the_modulus() {
    for (k, n, count) in
        [(1, 9941, 576), (3, 20909, 1280), (K_LIMIT - 1, 30_000_001, 5 << 19), (1025, 4096, 256)]
    {
        let beta = WeightedModulus { k, n, wrap: Wrap::Cyclic }.log() / count as i128;
        let (power, inverse) =
            (Precise::exp2(beta).power(count), Precise::exp2(-beta).power(count));
        assert!(
            power.whole(62 - i64::from(k.ilog2()) - n as i64).abs_diff(k << (62 - k.ilog2())) <= 1
        );
        assert!(power.times(inverse).whole(62).abs_diff(1 << 62) <= 1);
    }
    assert_eq!(Precise::exp2(ONE / 2).double(0), std::f64::consts::SQRT_2.to_bits());
    assert_eq!(Precise::exp2(-1).double(3), 8_f64.to_bits());
    assert_eq!(Precise::ratio(1023, 5 << 18).double(0), (1023.0 / f64::from(5 << 18)).to_bits());
}

#[test]
fn without_k_the_digits_stand_exactly_where_they_should() {
    for (n, count) in
        [(9941, 576), (13_312, 768), (1 << 14, 1024), (33_000_001, 5 << 19), (52 << 19, 3 << 19)]
    {
        let places =
            DigitPlaces::new(count, 4, WeightedModulus { k: 1, n, wrap: Wrap::Cyclic }.log());
        assert!((0..=count).all(|j| places.bit(j) == (j * n).div_ceil(count)));
    }
}

#[test]
fn the_largest_digits_that_pass_the_check_multiply_exactly() {
    let signs: [&dyn Fn(usize) -> i64; 4] = [&|_| 1, &|_| -1, &|j| 1 - j as i64 % 2 * 2, &|j| {
        1 - (Random(j as u64).limb() % 2 * 2) as i64
    }];
    let mut turn = 0;
    for backend in backends() {
        for (k, most_points) in [(1, 9 << 9), (3, 640), (1023, 640), (K_LIMIT - 1, 512)] {
            for fft in
                WRAPS.into_iter().flat_map(|wrap| at_each_change(backend, (k, wrap), most_points))
            {
                let bench = Bench::new(fft);
                bench.check_largest([signs[turn % 3]; 2], true, 1 + turn % 4);
                bench.check_largest([signs[turn % 4], signs[turn / 4 % 4]], false, 1 + turn % 3);
                turn += 1;
            }
        }
    }
    assert!(turn > 100);
}

#[test]
fn long_transforms_and_the_narrowest_digits_are_exact_too() {
    let [cyclic, negacyclic] = WRAPS;
    for (k, n, wrap) in [
        (1, 216_091, cyclic),
        (1, 1_000_003, negacyclic),
        (1, 1_100_009, cyclic),
        (K_LIMIT - 1, 200_003, cyclic),
    ] {
        let fft = WeightedFft::new(Backend::current(), WeightedModulus { k, n, wrap }).unwrap();
        assert!(k == 1 || fft.places.stride >> weights::FRACTION_BITS == 8);
        Bench::new(fft).check_largest([&|_| 1; 2], true, 2);
    }
}

#[test]
fn random_residues_pass_the_check_and_are_read_scaled_and_summed() {
    let random = &mut Random(1);
    for backend in backends() {
        for form in
            [(1, Wrap::Cyclic), (1, Wrap::Negacyclic), (1025, Wrap::Cyclic), (5, Wrap::Negacyclic)]
        {
            for fft in at_each_change(backend, form, 2304) {
                let (bench, len, WeightedModulus { k, n, .. }) =
                    (Bench::new(fft), fft.words_len(), fft.modulus);
                let (mut low, mut words) = (random.limbs(fft.number_len()), poisoned_lines(len));
                low[n / 64] &= (1 << (n % 64)) - 1;
                low[n / 64 + 1..].fill(0);
                let (x, top) = (&mut words[..len], [0, k + 1][random.below(2)]);
                let norm = fft.read(x, (&low, top as i64), &bench.table);
                nat::add_signed(&mut low[n / 64..], i128::from(top) << (n % 64));
                bench.check(x, norm, &low);
                assert!(fft.takes([norm; 2]) && norm.kind == WordKind::Carried, "{fft:?}");

                let doubled = fft.sum(x, [(Input::InPlace, norm); 2], false, &bench.table);
                bench.check(x, doubled, &product_of(&low, &[2]));
                let norm = fft.scale(x, FACTOR_LIMIT - 1, &bench.table);
                bench.check(x, norm, &product_of(&low, &[2 * (FACTOR_LIMIT - 1)]));
            }
        }
    }
}

#[test]
fn a_lone_digit_as_large_as_the_check_allows_is_squared_and_scaled() {
    for (backend, wrap) in backends().flat_map(|backend| WRAPS.map(|wrap| (backend, wrap))) {
        for fft in [1, 1023].into_iter().flat_map(|k| at_each_change(backend, (k, wrap), 256)) {
            let (bench, places, len) = (Bench::new(fft), fft.places, fft.words_len());
            // The first digit has the least weight. The others make squares that end a stream, or wrap around.
            for (at, weight) in [
                (0, 1),
                (places.stream_len() / 2 - 1, 2),
                (places.count / 2 - 1, 2),
                (places.count - 1, 2),
            ] {
                let digit = |j| i64::from(j == at) * (fft.norm_limit.isqrt() as i64 - 2) / weight;
                let (mut x, norm, u) = bench.residue(digit);
                assert!(fft.takes([norm; 2]));
                let norm = fft.mul(&mut x[..len], None, &bench.table, 1);
                bench.check(&x, norm, &product_of(&product_of(&u, &u), &[fft.modulus.k]));
                let mut x = bench.residue(digit).0;
                let norm = fft.scale(&mut x[..len], FACTOR_LIMIT - 1, &bench.table);
                bench.check(&x, norm, &product_of(&u, &[FACTOR_LIMIT - 1]));
            }
        }
    }
}

#[test]
fn a_modulus_that_no_length_holds_has_no_transform() {
    let new =
        |k, n| WeightedFft::new(Backend::current(), WeightedModulus { k, n, wrap: Wrap::Cyclic });
    assert!(new(1, 30_000_001).is_some() && new(K_LIMIT - 1, 20_000).is_some());
    assert!(
        new(1, 40_000_001).is_none()
            && new(K_LIMIT + 1, 20_000).is_none()
            && new(1023, 20_000_000).is_none()
    );
    assert!(new(1, 2000).is_none() && new(1, usize::MAX).is_none());
}
