//! Products, with GMP's contracts. On the road of experiments, `watched` is true.

use crate::{
    arithmetic::{fail, run},
    experiment,
    stats::Call,
};
use bigmul::{
    Limb, MAX_LIMBS,
    drop_in::{
        self, Context, Operands, Shape, Wanted, Window, WrapModulus, jump, overlaps, with_workspace,
    },
};
use std::{
    ffi::c_long,
    slice::{from_raw_parts, from_raw_parts_mut},
};

/// # Safety
///
/// As for GMP's `mpn_mul`.
#[inline(always)]
pub unsafe fn mul(
    watched: bool,
    rp: *mut Limb,
    up: *const Limb,
    un: c_long,
    vp: *const Limb,
    vn: c_long,
) -> Limb {
    let (un, vn) = (un as usize, vn as usize);
    // SAFETY: passed on from the caller.
    unsafe {
        if watched {
            mul_as_experiment(rp, up, un, vp, vn)
        } else if (jump::TABLE_LIMBS + 1..=MAX_LIMBS / 2).contains(&vn) {
            mul_without_low_zeros(rp, up, un, vp, vn)
        } else {
            jump::mul(rp, up, un, vp, vn)
        }
    }
}

/// Programs that sum series or scale by powers of ten pass operands that end in long runs of zeros.
///
/// # Safety
///
/// As for GMP's `mpn_mul`.
#[inline(never)]
unsafe extern "C" fn mul_without_low_zeros(
    rp: *mut Limb,
    up: *const Limb,
    un: usize,
    vp: *const Limb,
    vn: usize,
) -> Limb {
    // SAFETY: passed on from the caller. Each operand keeps at least one limb, and the product is
    // shortened only if it lies apart from them.
    unsafe {
        if !(vn..=MAX_LIMBS / 2).contains(&un)
            || *up != 0 && *vp != 0
            || overlaps(rp, un + vn, [(up, un), (vp, vn)])
        {
            return jump::mul(rp, up, un, vp, vn);
        }
        let zeros = |start, len| {
            from_raw_parts(start, len - 1).iter().take_while(|&&limb| limb == 0).count()
        };
        let (uz, vz) = (zeros(up, un), zeros(vp, vn));
        rp.write_bytes(0, uz + vz);
        jump::mul(rp.add(uz + vz), up.add(uz), un - uz, vp.add(vz), vn - vz)
    }
}

/// # Safety
///
/// As for GMP's `mpn_mul`.
#[cold]
#[inline(never)]
unsafe fn mul_as_experiment(
    rp: *mut Limb,
    up: *const Limb,
    un: usize,
    vp: *const Limb,
    vn: usize,
) -> Limb {
    let is_ordinary = |len| (1..=MAX_LIMBS / 2).contains(&len);
    // SAFETY: passed on from the caller; slices are made only of limbs that exist and lie apart.
    unsafe {
        // GMP forbids empty operands and a product in place, yet programs get away with some.
        if !is_ordinary(un) || !is_ordinary(vn) || overlaps(rp, un + vn, [(up, un), (vp, vn)]) {
            return jump::mul(rp, up, un, vp, vn);
        }
        let product = from_raw_parts_mut(rp, un + vn);
        experiment::solve(
            Wanted::Whole,
            product,
            Operands::given(from_raw_parts(up, un), from_raw_parts(vp, vn)),
        );
        product[un + vn - 1]
    }
}

/// {ap, an} × {bp, bn} modulo B^rn − 1, for 0 < bn ≤ an ≤ rn.
///
/// Writes only min(rn, an + bn) limbs. The result is 0 only if an operand is; any other multiple
/// of the modulus comes out as all ones, which `mpz_divexact` relies on.
///
/// # Safety
///
/// As just said, with `rp` apart from the operands.
pub unsafe fn mulmod(
    watched: bool,
    rp: *mut Limb,
    rn: c_long,
    ap: *const Limb,
    an: c_long,
    bp: *const Limb,
    bn: c_long,
) {
    if an + bn <= rn {
        // SAFETY: nothing wraps, so `rp` takes the whole product.
        unsafe { mul(watched, rp, ap, an, bp, bn) };
        return;
    }
    // SAFETY: `rp` has rn limbs, apart from both operands.
    let (residue, a, b) = unsafe {
        (
            from_raw_parts_mut(rp, rn as usize),
            from_raw_parts(ap, an as usize),
            from_raw_parts(bp, bn as usize),
        )
    };
    let wanted = move || Wanted::Residue(WrapModulus::cyclic(rn as usize));
    if !watched {
        drop_in::solve(move |_| wanted(), residue, Operands::given(a, b))
            .unwrap_or_else(|error| jump::fail(a.len(), b.len(), error));
    } else {
        experiment::solve(wanted(), residue, Operands::given(a, b));
    }
    let is_zero = |limbs: &[Limb]| limbs.iter().rev().all(|&limb| limb == 0);
    if is_zero(residue) && !is_zero(a) && !is_zero(b) {
        residue.fill(Limb::MAX);
    }
}

/// # Safety
///
/// As for GMP's `mpn_mullo_n`.
#[inline(always)]
pub unsafe fn mullo(watched: bool, rp: *mut Limb, up: *const Limb, vp: *const Limb, n: c_long) {
    let len = n as usize;
    // SAFETY: passed on from the caller; slices are made only of limbs that exist and lie apart.
    unsafe {
        if watched
            && (1..=MAX_LIMBS / 2).contains(&len)
            && !overlaps(rp, len, [(up, len), (vp, len)])
        {
            let operands = Operands::given(from_raw_parts(up, len), from_raw_parts(vp, len));
            let low_half = Wanted::Window(Window::exact(0, len));
            experiment::solve(low_half, from_raw_parts_mut(rp, len), operands);
        } else {
            drop_in::bigmul_mpn_mullo_n(rp, up, vp, n);
        }
    }
}

/// `mpn_mul_fft`: writes the low `rn` limbs of the least residue of a product modulo B^rn + 1, and returns
/// the one above them. The operands have any lengths, and GMP-ECM lays the result over them.
///
/// # Safety
///
/// Each pointer has its limbs.
#[inline(never)]
pub unsafe fn mulmod_fermat(
    watched: bool,
    rp: *mut Limb,
    rn: c_long,
    factors: [(*const Limb, c_long); 2],
) -> Limb {
    let (rn, factors) = (rn as usize, factors.map(|(start, len)| (start, len as usize)));
    if !(1..=MAX_LIMBS / 2).contains(&rn) || factors.iter().any(|&(_, len)| len > MAX_LIMBS / 2) {
        fail(Call::Mulmod, &"a length is out of range");
    }
    let [(_, un), (_, vn)] = factors;
    if un == 0 || vn == 0 {
        // SAFETY: passed on from the caller.
        unsafe { rp.write_bytes(0, rn) };
        return 0;
    }
    let context = &Context::current();
    let bounds = context.bounds(Shape::product(un.max(rn + 1), vn.max(rn + 1))) + (rn + 1);
    run(watched, Call::Mulmod, un.min(vn), || {
        // SAFETY: passed on from the caller. The slices end before the result is written.
        with_workspace(context, bounds, |mut space| unsafe {
            let (residue, [u, v]) =
                (space.take(rn + 1), factors.map(|(start, len)| from_raw_parts(start, len)));
            space.solve(
                Wanted::Residue(WrapModulus::negacyclic(rn)),
                residue,
                Operands::given(u, v),
            );
            rp.copy_from_nonoverlapping(residue.as_ptr(), rn);
            residue[rn]
        })
    })
}
