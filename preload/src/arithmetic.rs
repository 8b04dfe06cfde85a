//! Division, square roots, radix conversion and modular powers, with GMP's contracts. They also take
//! what GMP forbids but programs get away with, such as an output on top of an input.
//!
//! On the road of experiments, `watched` is true.

use crate::{
    memory::with_limbs,
    stats::{self, Call},
};
use bigmul::{
    Error, Limb, MAX_LIMBS,
    drop_in::{self, Dividend, Radix, abort, overlaps},
};
use std::{
    ffi::{c_int, c_long},
    ptr::NonNull,
    slice::{from_raw_parts, from_raw_parts_mut},
};

/// Runs an operation whose size is `limbs`. It fails only if even GMP's allocator has no memory.
#[inline(always)]
pub fn run<R>(
    watched: bool,
    call: Call,
    limbs: usize,
    work: impl FnOnce() -> Result<R, Error>,
) -> R {
    let result = if watched { stats::record_operation(call, limbs, work) } else { work() };
    result.unwrap_or_else(|error| fail(call, &error))
}

#[cold]
pub fn fail(call: Call, cause: &dyn std::fmt::Display) -> ! {
    abort(format_args!("{} failed: {cause}", call.name()))
}

/// An output that C leaves out by passing NULL.
pub type Optional = Option<NonNull<Limb>>;

/// Whether a remainder of `len` limbs overlaps the `others`, or overlaps the number without starting
/// where that does.
#[inline(always)]
fn is_misplaced(
    rp: Optional,
    len: usize,
    number: (*const Limb, usize),
    others: [(*const Limb, usize); 2],
) -> bool {
    rp.map(|rp| rp.as_ptr().cast_const()).is_some_and(|rp| {
        overlaps(rp, len, others) || (rp != number.0 && overlaps(rp, len, [number; 2]))
    })
}

/// # Safety
///
/// The number and a remainder of `len` limbs exist, and the remainder is not misplaced.
#[inline(always)]
unsafe fn dividend<'a>((np, nn): (*const Limb, usize), rp: Optional, len: usize) -> Dividend<'a> {
    // SAFETY: passed on from the caller.
    unsafe {
        match rp.map(NonNull::as_ptr) {
            None => Dividend::Alone(from_raw_parts(np, nn)),
            Some(rp) if rp.cast_const() == np => Dividend::InPlace(from_raw_parts_mut(rp, nn)),
            Some(rp) => Dividend::Apart(from_raw_parts(np, nn), from_raw_parts_mut(rp, len)),
        }
    }
}

/// `mpn_tdiv_qr`, or `mpn_div_q` if there is no `rp`. The remainder may go over the dividend.
///
/// # Safety
///
/// `qp` has room for nn − dn + 1 limbs, and `rp` for dn.
#[inline(always)]
pub unsafe fn divide(
    watched: bool,
    qp: *mut Limb,
    rp: Optional,
    (np, nn): (*const Limb, c_long),
    (dp, dn): (*const Limb, c_long),
) {
    // SAFETY: passed on from the caller.
    unsafe {
        if dn == 2 && !watched && *dp.add(1) != 0 {
            match nn {
                2 => return divide_in_registers::<2>(qp, rp, np, dp),
                3 => return divide_in_registers::<3>(qp, rp, np, dp),
                4 => return divide_in_registers::<4>(qp, rp, np, dp),
                _ => {}
            }
        }
        divide_in_memory(watched, qp, rp, (np, nn as usize), (dp, dn as usize));
    }
}

/// It reads all before it writes, which spares the checks for overlaps.
///
/// # Safety
///
/// As for [`divide`], with `NN` limbs by two whose top one is not zero.
#[inline(always)]
unsafe fn divide_in_registers<const NN: usize>(
    qp: *mut Limb,
    rp: Optional,
    np: *const Limb,
    dp: *const Limb,
) {
    // SAFETY: passed on from the caller.
    unsafe {
        let (mut n, mut d, mut quotient, mut remainder) = ([0; NN], [0; 2], [0; NN], [0; 2]);
        copy_singly(n.as_mut_ptr(), np, NN);
        copy_singly(d.as_mut_ptr(), dp, 2);
        let n = Dividend::new(&n, rp.map(|_| &mut remainder[..]));
        drop_in::divrem(Some(&mut quotient[..NN - 1]), n, &d)
            .unwrap_or_else(|error| fail(Call::Div, &error));
        copy_singly(qp, quotient.as_ptr(), NN - 1);
        if let Some(rp) = rp {
            copy_singly(rp.as_ptr(), remainder.as_ptr(), 2);
        }
    }
}

/// A vector load would have to wait for limbs that were just stored one by one.
///
/// # Safety
///
/// Both places have `len` limbs.
#[inline(always)]
unsafe fn copy_singly(to: *mut Limb, from: *const Limb, len: usize) {
    // SAFETY: passed on from the caller.
    (0..len).for_each(|index| unsafe { *to.add(index) = from.add(index).read_volatile() });
}

/// # Safety
///
/// As for [`divide`].
#[inline(always)]
unsafe fn divide_in_memory(
    watched: bool,
    qp: *mut Limb,
    rp: Optional,
    (np, nn): (*const Limb, usize),
    (dp, dn): (*const Limb, usize),
) {
    let qn = nn.wrapping_sub(dn).wrapping_add(1);
    // SAFETY: passed on from the caller; slices are made only of limbs that exist and lie apart.
    unsafe {
        if nn > MAX_LIMBS
            || dn.wrapping_sub(1) >= nn
            || *dp.add(dn - 1) == 0
            || overlaps(qp, qn, [(np, nn), (dp, dn)])
            || is_misplaced(rp, dn, (np, nn), [(qp, qn), (dp, dn)])
        {
            return divide_unusually(watched, qp, rp, np, nn, dp, dn);
        }
        let (quotient, n) = (from_raw_parts_mut(qp, qn), dividend((np, nn), rp, dn));
        run(
            watched,
            Call::Div,
            dn,
            #[inline(always)]
            || drop_in::divrem(Some(quotient), n, from_raw_parts(dp, dn)),
        );
    }
}

/// # Safety
///
/// As for [`divide`].
#[cold]
#[inline(never)]
unsafe fn divide_unusually(
    watched: bool,
    qp: *mut Limb,
    rp: Optional,
    np: *const Limb,
    nn: usize,
    dp: *const Limb,
    dn: usize,
) {
    // SAFETY: passed on from the caller.
    unsafe {
        if nn.max(dn) > MAX_LIMBS {
            fail(Call::Div, &Error::TooLarge);
        }
        check_divisor(Call::Div, dp, dn);
        if nn >= dn {
            with_limbs(nn + 1, |scratch| {
                let (quotient, remainder) = scratch.split_at_mut(nn - dn + 1);
                let n = Dividend::new(from_raw_parts(np, nn), rp.map(|_| &mut *remainder));
                let d = from_raw_parts(dp, dn);
                run(watched, Call::Div, dn, || drop_in::divrem(Some(quotient), n, d));
                qp.copy_from(quotient.as_ptr(), quotient.len());
                if let Some(rp) = rp {
                    rp.as_ptr().copy_from(remainder.as_ptr(), dn);
                }
            });
        } else if let Some(rp) = rp {
            rp.as_ptr().copy_from(np, nn);
            rp.add(nn).write_bytes(0, dn - nn);
        }
    }
}

/// Returns only if the divisor's top limb is not zero.
///
/// # Safety
///
/// `dp` has `dn` limbs.
pub unsafe fn check_divisor(call: Call, dp: *const Limb, dn: usize) {
    // SAFETY: passed on from the caller.
    unsafe {
        if (0..dn).all(|index| *dp.add(index) == 0) {
            // As GMP does. Hosts such as Sage turn the signal into an exception.
            libc::raise(libc::SIGFPE);
            fail(call, &Error::DivisionByZero);
        } else if *dp.add(dn - 1) == 0 {
            fail(call, &"the divisor's top limb is 0");
        }
    }
}

/// GMP has never implemented the limbs of a fraction either.
#[inline(always)]
pub fn refuse_fraction(limbs: c_long) {
    if limbs != 0 {
        fail(Call::Div, &"qxn is not 0");
    }
}

/// # Safety
///
/// As for GMP's `mpn_sqrtrem`.
#[inline(always)]
pub unsafe fn sqrtrem(
    watched: bool,
    sp: *mut Limb,
    rp: Optional,
    np: *const Limb,
    nn: c_long,
) -> c_long {
    // SAFETY: passed on from the caller.
    unsafe {
        match nn {
            1 if !watched && *np != 0 => root_in_registers::<1>(sp, rp, np),
            2 if !watched && *np.add(1) != 0 => root_in_registers::<2>(sp, rp, np),
            _ => root_in_memory(sp, rp, np, nn, watched),
        }
    }
}

/// It reads all before it writes, which spares the checks for overlaps: they would cost a quarter of
/// the time.
///
/// # Safety
///
/// As for [`sqrtrem`], with `N` limbs whose top one is not zero.
#[inline(never)]
unsafe extern "C" fn root_in_registers<const N: usize>(
    sp: *mut Limb,
    rp: Optional,
    np: *const Limb,
) -> c_long {
    // SAFETY: passed on from the caller.
    unsafe {
        let (n, mut root, mut remainder) = (np.cast::<[Limb; N]>().read(), [0], [0; N]);
        let rn = drop_in::sqrtrem(&mut root, Dividend::Apart(&n, &mut remainder));
        *sp = root[0];
        if let Some(rp) = rp {
            rp.cast::<[Limb; N]>().write(remainder);
        }
        rn.unwrap_or_else(|error| fail(Call::Sqrt, &error)) as c_long
    }
}

/// # Safety
///
/// As for [`sqrtrem`].
#[inline(never)]
unsafe extern "C" fn root_in_memory(
    sp: *mut Limb,
    rp: Optional,
    np: *const Limb,
    nn: c_long,
    watched: bool,
) -> c_long {
    let nn = nn as usize;
    let sn = nn.div_ceil(2);
    let room = nn.min(sn + 1);
    // SAFETY: passed on from the caller; slices are made only of limbs that exist and lie apart.
    unsafe {
        if !(1..=MAX_LIMBS).contains(&nn)
            || *np.add(nn - 1) == 0
            || overlaps(sp, sn, [(np, nn); 2])
            || is_misplaced(rp, room, (np, nn), [(sp, sn); 2])
        {
            return sqrtrem_unusually(watched, sp, rp, np, nn);
        }
        let n = dividend((np, nn), rp, room);
        let rn = run(
            watched,
            Call::Sqrt,
            nn,
            #[inline(always)]
            || drop_in::sqrtrem(from_raw_parts_mut(sp, sn), n),
        );
        if let Some(rp) = rp.filter(|_| rn < sn) {
            // GMP happens to pad the remainder so.
            rp.add(rn).write_bytes(0, sn - rn);
        }
        rn as c_long
    }
}

/// # Safety
///
/// As for [`sqrtrem`].
#[cold]
#[inline(never)]
unsafe fn sqrtrem_unusually(
    watched: bool,
    sp: *mut Limb,
    rp: Optional,
    np: *const Limb,
    nn: usize,
) -> c_long {
    if nn > MAX_LIMBS {
        fail(Call::Sqrt, &Error::TooLarge);
    }
    // SAFETY: passed on from the caller.
    unsafe {
        let len = (0..nn).rfind(|&index| *np.add(index) != 0).map_or(0, |top| top + 1);
        let sn = nn.div_ceil(2);
        with_limbs(sn + nn, |scratch| {
            scratch.fill(0);
            let (root, remainder) = scratch.split_at_mut(sn);
            let rn = match len {
                0 => 0,
                _ => run(watched, Call::Sqrt, len, || {
                    let n = Dividend::Apart(from_raw_parts(np, len), remainder);
                    drop_in::sqrtrem(&mut root[..len.div_ceil(2)], n)
                }),
            };
            sp.copy_from(root.as_ptr(), sn);
            if let Some(rp) = rp {
                rp.as_ptr().copy_from(remainder.as_ptr(), sn.max(rn));
            }
            rn as c_long
        })
    }
}

#[inline(always)]
fn radix(call: Call, base: c_int) -> &'static Radix {
    Radix::new(base).unwrap_or_else(|| fail(call, &"the base is not from 2 to 256"))
}

/// # Safety
///
/// As for GMP's `mpn_get_str`.
#[inline(always)]
pub unsafe fn get_str(
    watched: bool,
    str: *mut u8,
    base: c_int,
    up: *const Limb,
    un: c_long,
) -> usize {
    let (radix, un) = (radix(Call::GetStr, base), un as usize);
    // SAFETY: passed on from the caller. Only the digits themselves are written.
    unsafe {
        let number = match un {
            0 => &[],
            1..=MAX_LIMBS => from_raw_parts(up, un),
            _ => fail(Call::GetStr, &Error::TooLarge),
        };
        let number = drop_in::Measured::new(radix, number);
        let digits = from_raw_parts_mut(str, number.size);
        run(
            watched,
            Call::GetStr,
            un,
            #[inline(always)]
            || number.to_digits(digits),
        )
    }
}

/// # Safety
///
/// As for GMP's `mpn_set_str`.
#[inline(always)]
pub unsafe fn set_str(
    watched: bool,
    rp: *mut Limb,
    str: *const u8,
    len: usize,
    base: c_int,
) -> c_long {
    let radix = radix(Call::SetStr, base);
    if len == 0 {
        return 0;
    } else if len > 64 * MAX_LIMBS {
        fail(Call::SetStr, &Error::TooLarge);
    }
    // SAFETY: passed on from the caller.
    let (number, digits) =
        unsafe { (from_raw_parts_mut(rp, radix.most_limbs(len)), from_raw_parts(str, len)) };
    run(
        watched,
        Call::SetStr,
        number.len(),
        #[inline(always)]
        || drop_in::from_digits(number, radix, digits),
    ) as c_long
}

/// Writes the base, to the exponent, modulo the modulus, as that many limbs.
///
/// # Safety
///
/// `rp` has room for them, and no operand is empty.
pub unsafe fn powm(watched: bool, rp: *mut Limb, operands: [(*const Limb, c_long); 3]) {
    let operands = operands.map(|(start, len)| (start, len as usize));
    let [base, exponent, modulus @ (_, n)] = operands;
    if operands.iter().any(|&(_, len)| len > MAX_LIMBS) {
        fail(Call::Powm, &Error::TooLarge);
    }
    // SAFETY: passed on from the caller; the result goes in place only if it overlaps no operand.
    unsafe {
        let power = |result: &mut [Limb]| {
            let [base, exponent, modulus] = operands.map(|(start, len)| from_raw_parts(start, len));
            run(watched, Call::Powm, n, || drop_in::powm(result, base, exponent, modulus));
        };
        if overlaps(rp, n, [base, exponent]) || overlaps(rp, n, [modulus; 2]) {
            with_limbs(n, |result| {
                power(result);
                rp.copy_from(result.as_ptr(), n);
            });
        } else {
            power(from_raw_parts_mut(rp, n));
        }
    }
}
