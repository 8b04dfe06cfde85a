use super::{saved::Unchecked, tree::Tree, *};
use crate::{
    arch::Backend,
    nat,
    plan::{Bounds, Context},
    testing::{Pattern, Random, any_tuning, in_workspace, lens_within},
    tuning::limits::TEXT_LEAF,
};

fn radix(base: i32) -> &'static Radix {
    Radix::new(base).unwrap()
}

/// The value of digits or chunks by the plainest code, from the most significant.
fn horner(base: Limb, digits: impl Iterator<Item = Limb>) -> Vec<Limb> {
    let mut value: Vec<Limb> = vec![];
    for mut carry in digits {
        value.iter_mut().for_each(|limb| (*limb, carry) = limb.carrying_mul(base, carry));
        value.extend((carry != 0).then_some(carry));
    }
    value
}

/// Checks both directions, with exactly the room that they need and with one less.
fn check_digits(base: i32, digits: &[u8]) {
    let (radix, number) = (radix(base), horner(base as Limb, digits.iter().map(|&d| d.into())));
    let (size, len) = (Measured::new(radix, &number).size, digits.len());
    assert!(size == len || size == len + 1 && base.count_ones() > 1, "{base}: {digits:?}");
    assert!((number.len()..=number.len() + 1).contains(&radix.most_limbs(len)));

    let (mut written, mut read) = (vec![7; len], vec![7; number.len()]);
    assert_eq!(
        Measured::new(radix, &number).to_digits(&mut written[1..]),
        Err(Error::OutputTooSmall)
    );
    assert_eq!(from_digits(&mut read[1..], radix, digits), Err(Error::OutputTooSmall));
    assert!(written.iter().all(|&digit| digit == 7) && read.iter().all(|&limb| limb == 7));
    assert_eq!(Measured::new(radix, &number).to_digits(&mut written), Ok(len));
    assert_eq!(from_digits(&mut read, radix, digits), Ok(number.len()));
    assert!(written == digits && read == number, "{base}: {digits:?}");
}

#[test]
fn every_base_converts_its_powers_their_neighbours_and_random_digits() {
    let mut random = Random(1);
    for base in 2..=256 {
        let (most, chunk) = ((base - 1) as u8, radix(base).chunk_digits());
        for len in (1..=2 * chunk + 2).chain([9 * chunk, 70 * chunk + random.below(500)]) {
            let mut digits = vec![0; len];
            digits[0] = 1;
            check_digits(base, &digits);
            check_digits(base, &vec![most; len]);
            digits.fill_with(|| random.below(base as usize) as u8);
            digits[0] = digits[0].max(1);
            check_digits(base, &digits);
        }
    }
}

#[test]
fn hard_limbs_come_back_from_their_digits() {
    let mut random = Random(2);
    for (base, len) in
        [3, 10, 139, 192].into_iter().flat_map(|base| (1..90).map(move |len| (base, len)))
    {
        for pattern in Pattern::ALL {
            let (number, mut digits) = (pattern.operand(len, &mut random), vec![0; 41 * len]);
            let count = Measured::new(radix(base), &number).to_digits(&mut digits).unwrap();
            let value = horner(base as Limb, digits[..count].iter().map(|&digit| digit.into()));
            assert_eq!(value, nat::trimmed(&number));
        }
    }
}

/// Takes `chunks` through each kind of tree, in a workspace whose length `choose` picks by its bounds.
fn check_trees(
    context: Context<'_>,
    tree: Tree<'_>,
    chunks: &[Limb],
    mut choose: impl FnMut(Bounds) -> usize,
) {
    let number = horner(tree.radix.chunk_base.value(), chunks.iter().rev().copied());
    let mut digits = vec![0; chunks.len() * tree.radix.chunk_digits()];
    chunks::unpack_full(tree.radix, &mut digits, chunks);
    in_workspace(context, choose(input::bounds(&context, &tree)), |space| {
        let read = input::by_tree(space, &tree, Digits::of_values(tree.radix, &digits));
        assert!(nat::trimmed(read) == number, "{:?}, {} chunks", tree.radix, chunks.len());
    });
    for by_fractions in [false, true] {
        in_workspace(context, choose(output::bounds(&context, &tree, by_fractions)), |space| {
            let written = output::by_tree(space, &tree, &number, by_fractions);
            assert!(nat::trimmed(written) == chunks, "{:?}, {} chunks", tree.radix, chunks.len());
        });
    }
}

/// Chunks in runs of `run`, each of zeros, of nines, or on either side of where a half is lifted.
fn in_runs(radix: &Radix, len: usize, run: usize, random: &mut Random) -> Vec<Limb> {
    let (base, mut chunks) = (radix.chunk_base.value(), vec![0; len]);
    for run in chunks.chunks_mut(run) {
        let (others, top) = match random.below(8) {
            0..=2 => (0, 0),
            3..=5 => (base - 1, base - 1),
            6 => ([0, base - 1][random.below(2)], base / 4 - random.below(2) as Limb),
            _ => (random.limb() % base, random.limb() % base),
        };
        run.fill(others);
        run[run.len() - 1] = top;
    }
    chunks[len - 1] = chunks[len - 1].max(1);
    chunks
}

#[test]
fn runs_of_zeros_and_nines_survive_every_split() {
    let mut random = Random(3);
    for context in Backend::available().map(Context::builtin) {
        for base in [3, 10, 12, 139, 192, 255] {
            for (len, leaf) in [(16, 8), (61, 4), (128, TEXT_LEAF), (330, 11), (700, 33)] {
                let tree = Tree::new(radix(base), len, leaf);
                for level in 0..=tree.depth {
                    let chunks = in_runs(tree.radix, len, tree.chunks(level), &mut random);
                    check_trees(context, tree, &chunks, |bounds| {
                        lens_within(bounds, &mut random)[level as usize % 3]
                    });
                }
            }
        }
    }
}

#[test]
fn any_tuning_converts_exactly() {
    let random = &mut Random(5);
    for backend in Backend::available().flat_map(|backend| [backend; 30]) {
        let tuning = &any_tuning(backend, random);
        let (base, len) = ([3, 10, 192][random.below(3)], 10 + random.below(500));
        let tree = Tree::new(radix(base), len, tuning.to_text_leaf);
        let chunks = in_runs(tree.radix, len, 7, random);
        check_trees(Context { tuning, ..Context::builtin(backend) }, tree, &chunks, |bounds| {
            lens_within(bounds, random)[random.below(3)]
        });
    }
}

#[test]
fn workers_share_a_tree_in_any_workspace() {
    let (mut random, len) = (Random(4), crate::tuning::conversions::SHARED_FROM * 11 / 10);
    let (tree, context) =
        (Tree::new(radix(10), len, 32), Context { threads: 3, ..Context::simple() });
    let chunks = in_runs(tree.radix, len, 100, &mut random);
    check_trees(context, tree, &chunks, |bounds| bounds.fastest);
    check_trees(context, tree, &chunks, |bounds| {
        assert!(bounds.least < 5 * len && 7 * len < bounds.fastest);
        7 * len
    });
}

#[test]
fn every_power_of_every_tree_has_a_certain_length() {
    for radix in (2..=256).map(radix).filter(|radix| radix.digit_bits().is_none()) {
        assert!(radix.chunk_base.value() > 1 << 56);
        for leaf in 1..=TEXT_LEAF {
            let nodes = (0..).map(|level| leaf << level).take_while(|&len| len <= 2 * MAX_LIMBS);
            for digits in nodes.map(|chunks| chunks * radix.chunk_digits()) {
                let bits = [radix.least_bits_of_power(digits), radix.most_bits_of_power(digits)];
                assert_eq!(bits[0].div_ceil(64), bits[1].div_ceil(64), "{radix:?}^{digits}");
            }
        }
    }
}

#[test]
fn logarithms_hold_at_the_largest_sizes() {
    // 10^11 × lg 10 = 332,192,809,488.7 and 10^12 × log 2 = 301,029,995,663.98.
    assert_eq!(radix(10).least_bits_of_power(100_000_000_000), 332_192_809_489);
    assert_eq!(radix(10).most_bits_of_power(100_000_000_000), 332_192_809_489);
    assert_eq!(radix(10).most_digits(1_000_000_000_000), 301_029_995_664);
    for bits in 1..=8 {
        let radix = radix(1 << bits);
        for size in (64 * MAX_LIMBS - 8..=64 * MAX_LIMBS).chain(1..20) {
            assert_eq!(radix.most_digits(size), size.div_ceil(bits));
        }
    }
}

#[test]
fn a_text_gives_its_number_or_the_offset_of_its_fault() {
    let read = |text: &str, base| {
        let (digits, mut number) = (Unchecked::new(text.as_bytes(), base).unwrap().check()?, [0]);
        super::read(&mut number, digits).unwrap();
        Ok(number[0])
    };
    assert_eq!(read("\u{feff} + 0X_f\\\r\nF\u{202f}0\n", 0), Ok(0xff0));
    assert_eq!(read("0b11", 16), Ok(0xb11));
    assert_eq!(read("0 00", 0), Ok(0));
    assert_eq!(read("1 000.5", 10), Err(5));
    assert_eq!(read("12\\ \n3", 10), Err(2));
    assert_eq!(read("0x ", 16), Err(3));
}
