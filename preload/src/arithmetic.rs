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
    slice::{from_raw_parts, from_raw_parts_mut},
};

/// Runs an operation whose size is `limbs`. It fails only if even GMP's allocator has no memory.
#[inline(always)]
fn run<R>(watched: bool, call: Call, limbs: usize, work: impl FnOnce() -> Result<R, Error>) -> R {
    let result = if watched { stats::record_operation(call, limbs, work) } else { work() };
    result.unwrap_or_else(|error| fail(call, &error))
}

#[cold]
fn fail(call: Call, cause: &dyn std::fmt::Display) -> ! {
    abort(format_args!("{} failed: {cause}", call.name()))
}

/// `mpn_tdiv_qr`, or `mpn_div_q` if `rp` is null. The remainder may go over the dividend.
///
/// # Safety
///
/// `qp` has room for nn − dn + 1 limbs, and `rp` for dn.
#[inline(always)]
pub unsafe fn divide(
    watched: bool,
    [qp, rp]: [*mut Limb; 2],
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
        divide_in_memory(watched, [qp, rp], (np, nn), (dp, dn));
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
    rp: *mut Limb,
    np: *const Limb,
    dp: *const Limb,
) {
    // SAFETY: passed on from the caller.
    unsafe {
        let (mut n, mut d, mut quotient, mut remainder) = ([0; NN], [0; 2], [0; NN], [0; 2]);
        copy_singly(n.as_mut_ptr(), np, NN);
        copy_singly(d.as_mut_ptr(), dp, 2);
        let n = Dividend::new(&n, (!rp.is_null()).then_some(&mut remainder[..]));
        drop_in::divrem(Some(&mut quotient[..NN - 1]), n, &d)
            .unwrap_or_else(|error| fail(Call::Div, &error));
        copy_singly(qp, quotient.as_ptr(), NN - 1);
        if !rp.is_null() {
            copy_singly(rp, remainder.as_ptr(), 2);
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
    [qp, rp]: [*mut Limb; 2],
    (np, nn): (*const Limb, c_long),
    (dp, dn): (*const Limb, c_long),
) {
    let (nn, dn) = (nn as usize, dn as usize);
    let (qn, is_in_place) = (nn.wrapping_sub(dn).wrapping_add(1), rp.cast_const() == np);
    // SAFETY: passed on from the caller; slices are made only of limbs that exist and lie apart.
    unsafe {
        if nn > MAX_LIMBS
            || dn.wrapping_sub(1) >= nn
            || *dp.add(dn - 1) == 0
            || overlaps(qp, qn, [(np, nn), (dp, dn)])
            || overlaps(rp, dn, [(qp, qn), (dp, dn)])
            || (!is_in_place && overlaps(rp, dn, [(np, nn); 2]))
        {
            return divide_unusually(watched, qp, rp, np, nn, dp, dn);
        }
        let n = if is_in_place {
            Dividend::InPlace(from_raw_parts_mut(rp, nn))
        } else {
            let remainder = (!rp.is_null()).then(|| from_raw_parts_mut(rp, dn));
            Dividend::new(from_raw_parts(np, nn), remainder)
        };
        let (quotient, d) = (from_raw_parts_mut(qp, qn), from_raw_parts(dp, dn));
        run(watched, Call::Div, dn, || drop_in::divrem(Some(quotient), n, d));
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
    rp: *mut Limb,
    np: *const Limb,
    nn: usize,
    dp: *const Limb,
    dn: usize,
) {
    // SAFETY: passed on from the caller.
    unsafe {
        if nn.max(dn) > MAX_LIMBS {
            fail(Call::Div, &Error::TooLarge);
        } else if (0..dn).all(|index| *dp.add(index) == 0) {
            // As GMP does. Hosts such as Sage turn the signal into an exception.
            libc::raise(libc::SIGFPE);
            fail(Call::Div, &Error::DivisionByZero);
        } else if *dp.add(dn - 1) == 0 {
            fail(Call::Div, &"the divisor's top limb is 0");
        } else if nn >= dn {
            with_limbs(nn + 1, |scratch| {
                let (qn, quotient) = (nn - dn + 1, scratch.as_mut_ptr());
                let remainder = if rp.is_null() { rp } else { quotient.add(qn) };
                divide(watched, [quotient, remainder], (np, nn as c_long), (dp, dn as c_long));
                qp.copy_from(quotient, qn);
                if !rp.is_null() {
                    rp.copy_from(remainder, dn);
                }
            });
        } else if !rp.is_null() {
            rp.copy_from(np, nn);
            rp.add(nn).write_bytes(0, dn - nn);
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
    [sp, rp]: [*mut Limb; 2],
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
    rp: *mut Limb,
    np: *const Limb,
) -> c_long {
    // SAFETY: passed on from the caller.
    unsafe {
        let (n, mut root, mut remainder) = (np.cast::<[Limb; N]>().read(), [0], [0; N]);
        let rn = drop_in::sqrtrem(&mut root, Dividend::Apart(&n, &mut remainder));
        *sp = root[0];
        if !rp.is_null() {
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
    rp: *mut Limb,
    np: *const Limb,
    nn: c_long,
    watched: bool,
) -> c_long {
    let nn = nn as usize;
    let (sn, is_in_place) = (nn.div_ceil(2), rp.cast_const() == np);
    let room = nn.min(sn + 1);
    // SAFETY: passed on from the caller; slices are made only of limbs that exist and lie apart.
    unsafe {
        if !(1..=MAX_LIMBS).contains(&nn)
            || *np.add(nn - 1) == 0
            || overlaps(sp, sn, [(np, nn), (rp, room)])
            || (!is_in_place && overlaps(rp, room, [(np, nn); 2]))
        {
            return sqrtrem_unusually(watched, sp, rp, np, nn);
        }
        let n = if is_in_place {
            Dividend::InPlace(from_raw_parts_mut(rp, nn))
        } else {
            let remainder = (!rp.is_null()).then(|| from_raw_parts_mut(rp, room));
            Dividend::new(from_raw_parts(np, nn), remainder)
        };
        let rn = run(
            watched,
            Call::Sqrt,
            nn,
            #[inline(always)]
            || drop_in::sqrtrem(from_raw_parts_mut(sp, sn), n),
        );
        if rn < sn && !rp.is_null() {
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
    rp: *mut Limb,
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
            let (root, remainder) = (scratch.as_mut_ptr(), scratch.as_mut_ptr().add(sn));
            let rn =
                if len == 0 { 0 } else { sqrtrem(watched, [root, remainder], np, len as c_long) };
            sp.copy_from(root, sn);
            if !rp.is_null() {
                rp.copy_from(remainder, sn.max(rn as usize));
            }
            rn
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
        run(watched, Call::GetStr, un, || number.to_digits(digits))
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
    run(watched, Call::SetStr, number.len(), || drop_in::from_digits(number, radix, digits))
        as c_long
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
