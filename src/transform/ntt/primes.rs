//! The four primes, and their roots of unity in the form that each field wants.
//!
//! The transform splits x^2n − w[i]² at node i into x^n − w[i] at node 2i and x^n + w[i] at node
//! 2i + 1. So w[0] = 1, w[2^b] is a root of order 2^(b+2), and w[i] is the product of those roots
//! over the bits of i, whatever the length of the transform.

/// Each prime is 1 modulo 2^`ORDER_LOG`.
pub const ORDER_LOG: usize = 35;

// A coefficient holds at least a limb, so no transform has more than `MAX_LIMBS` points. It needs a
// root of that order, or of twice that order if it is negacyclic.
const _: () = assert!(2 * crate::limb::MAX_LIMBS.next_power_of_two() <= 1 << ORDER_LOG);

/// The largest such primes below 2^50, all within 21·2^35 of it.
pub const PRIMES: [u64; 4] = [prime(8), prime(12), prime(18), prime(21)];
const NON_SQUARES: [u64; 4] = [11, 3, 3, 3];

const fn prime(gap: u64) -> u64 {
    (1 << 50) - (gap << ORDER_LOG) + 1
}

/// How a field stores the residue w as a *seed*, from which it derives a twiddle.
#[derive(Clone, Copy)]
pub struct SeedForm {
    /// The seed is w·2^`radix_log` mod p. The field's sums of products come out divided by as much.
    pub radix_log: u64,
    /// Whether the word holds a double.
    pub float: bool,
}

/// Seeds of the roots of one direction: w, or 1/w.
#[derive(Clone, Copy)]
pub struct RootSeeds {
    /// w[2^b], with room after them for whole-vector loads.
    pub generators: [u64; ORDER_LOG + 8],
    /// w[0..8]
    pub first: [u64; 8],
}

/// All that a field needs to know about one prime.
#[derive(Clone, Copy)]
pub struct Prime {
    pub value: u64,
    /// 1/p mod 2^64
    pub inverse: u64,
    pub forward: RootSeeds,
    pub backward: RootSeeds,
    /// Seeds of w[0..8]².
    pub first_squares: [u64; 8],
    /// The seed of 1/2.
    pub half: u64,
    /// The seed of 2^48.
    pub high_part_weight: u64,
    scales: [[u64; ORDER_LOG]; 2],
    /// For a prime that works alone: the seed that undoes the factor which so many layers leave.
    pub own_scales: [u64; ORDER_LOG],
    /// Its square root, which each of two factors can take on.
    pub own_scale_roots: [u64; ORDER_LOG],
}

impl Prime {
    /// The seed that turns the output of so many layers for c into c/(M/p) mod p, where M is the
    /// product of three or four primes.
    #[inline(always)]
    pub fn scale(&self, primes: usize, layers: usize) -> u64 {
        self.scales[primes - 3][layers]
    }
}

const fn mul(a: u64, b: u64, p: u64) -> u64 {
    (a as u128 * b as u128 % p as u128) as u64
}

const fn pow(base: u64, exponent: u64, p: u64) -> u64 {
    match exponent {
        0 => 1,
        _ => mul(
            pow(mul(base, base, p), exponent / 2, p),
            if exponent % 2 == 1 { base } else { 1 },
            p,
        ),
    }
}

const fn invert(a: u64, p: u64) -> u64 {
    pow(a, p - 2, p)
}

impl SeedForm {
    pub const fn primes(self) -> [Prime; 4] {
        [self.prime(0), self.prime(1), self.prime(2), self.prime(3)]
    }

    const fn seed(self, w: u64, p: u64) -> u64 {
        let seed = (((w as u128) << self.radix_log) % p as u128) as u64;
        if self.float { (seed as f64).to_bits() } else { seed }
    }

    const fn roots(self, root: u64, p: u64) -> RootSeeds {
        let mut roots = RootSeeds { generators: [self.seed(1, p); ORDER_LOG + 8], first: [0; 8] };
        let (mut bit, mut generator) = (ORDER_LOG - 1, root);
        while bit > 0 {
            bit -= 1;
            roots.generators[bit] = self.seed(generator, p);
            generator = mul(generator, generator, p);
        }
        roots.first = self.first_powers(pow(root, 1 << (ORDER_LOG - 4), p), p);
        roots
    }

    /// The powers 0..8 of `root` in bit-reversed order.
    const fn first_powers(self, root: u64, p: u64) -> [u64; 8] {
        let mut seeds = [0; 8];
        let mut i = 0;
        while i < 8 {
            seeds[i] = self.seed(pow(root, (i as u64).reverse_bits() >> 61, p), p);
            i += 1;
        }
        seeds
    }

    const fn scales(self, index: usize, count: usize) -> [u64; ORDER_LOG] {
        let p = PRIMES[index];
        let mut scale = pow(2, self.radix_log, p);
        let mut other = 0;
        while other < count {
            if other != index {
                scale = mul(scale, invert(PRIMES[other], p), p);
            }
            other += 1;
        }
        self.geometric(scale, p.div_ceil(2), p)
    }

    const fn geometric(self, mut term: u64, ratio: u64, p: u64) -> [u64; ORDER_LOG] {
        let mut seeds = [0; ORDER_LOG];
        let mut index = 0;
        while index < ORDER_LOG {
            seeds[index] = self.seed(term, p);
            term = mul(term, ratio, p);
            index += 1;
        }
        seeds
    }

    const fn prime(self, index: usize) -> Prime {
        let p = PRIMES[index];
        let root = pow(NON_SQUARES[index], (p - 1) >> ORDER_LOG, p);
        assert!(pow(root, 1 << (ORDER_LOG - 1), p) == p - 1, "the root has full order");
        let eighth = pow(root, 1 << (ORDER_LOG - 3), p);
        let root_of_two = (eighth + invert(eighth, p)) % p;
        Prime {
            value: p,
            // (1 + k)(1 − k) = 1 − k², and 2^70 divides k².
            inverse: 2_u64.wrapping_sub(p),
            forward: self.roots(root, p),
            backward: self.roots(invert(root, p), p),
            first_squares: self.first_powers(eighth, p),
            half: self.seed(p.div_ceil(2), p),
            high_part_weight: self.seed(1 << 48, p),
            scales: [self.scales(index, 3), self.scales(index, 4)],
            own_scales: self.scales(index, 0),
            own_scale_roots: self.geometric(
                pow(root_of_two, self.radix_log, p),
                invert(root_of_two, p),
                p,
            ),
        }
    }
}
