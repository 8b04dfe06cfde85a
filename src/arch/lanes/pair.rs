//! Two vectors as one of twice the width, for code that needs at least four lanes.

use super::{FloatLanes, Lanes, Plain};
use crate::arch::KernelName;

#[derive(Clone, Copy, Debug)]
pub struct LanePair<L>(pub L);

/// The first and the second half of the lanes.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Halves<V>(V, V);

// SAFETY: two fields of one type have no padding between them.
unsafe impl<V: Plain> Plain for Halves<V> {}

/// Defines methods that apply the narrower lanes' own to each half.
macro_rules! halfwise {
    ($($name:ident($($argument:ident),* $(; $bits:ident)?): $from:ident => $to:ident;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: Self::$from),* $(, $bits: u32)?) -> Self::$to {
            Halves(
                self.0.$name($($argument.0),* $(, $bits)?),
                self.0.$name($($argument.1),* $(, $bits)?),
            )
        }
    )*};
}

impl<L: Lanes> Lanes for LanePair<L> {
    const WIDTH: usize = 2 * L::WIDTH;
    type Words = Halves<L::Words>;

    #[inline(always)]
    fn run<N: KernelName, R>(self, name: N, kernel: impl FnOnce() -> R) -> R {
        self.0.run(name, kernel)
    }

    halfwise! {
        add(a, b): Words => Words;
        sub(a, b): Words => Words;
        and(a, b): Words => Words;
        or(a, b): Words => Words;
        xor(a, b): Words => Words;
        shl(a; bits): Words => Words;
        shr(a; bits): Words => Words;
    }

    #[inline(always)]
    fn splat(self, word: u64) -> Self::Words {
        Halves(self.0.splat(word), self.0.splat(word))
    }

    #[inline(always)]
    fn is_zero(self, a: Self::Words) -> bool {
        self.0.is_zero(self.0.or(a.0, a.1))
    }

    #[inline(always)]
    fn shift_in(self, previous: Self::Words, current: Self::Words) -> Self::Words {
        Halves(self.0.shift_in(previous.1, current.0), self.0.shift_in(current.0, current.1))
    }

    #[inline(always)]
    fn transpose(self, rows: &mut [Self::Words]) {
        const { assert!(L::WIDTH == 2) };
        let (a, b, c, d) = (rows[0], rows[1], rows[2], rows[3]);
        let mut quarters = [[a.0, b.0], [c.0, d.0], [a.1, b.1], [c.1, d.1]];
        for quarter in &mut quarters {
            self.0.transpose(quarter);
        }
        let [a, b, c, d] = quarters;
        (rows[0], rows[1]) = (Halves(a[0], b[0]), Halves(a[1], b[1]));
        (rows[2], rows[3]) = (Halves(c[0], d[0]), Halves(c[1], d[1]));
    }
}

impl<L: FloatLanes> FloatLanes for LanePair<L> {
    const FUSED: bool = L::FUSED;
    type Floats = Halves<L::Floats>;

    halfwise! {
        bits(a): Floats => Words;
        floats(bits): Words => Floats;
        fadd(a, b): Floats => Floats;
        fsub(a, b): Floats => Floats;
        fmul(a, b): Floats => Floats;
        mul_add(a, b, c): Floats => Floats;
        mul_sub(a, b, c): Floats => Floats;
        neg_mul_add(a, b, c): Floats => Floats;
    }
}
