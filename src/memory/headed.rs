//! A value and its limbs in one allocation, which C can hold by a single pointer.

use super::buffer::{Buffer, OVERHEAD};
use crate::{error::Error, limb::Limb};
use std::{ffi::c_void, marker::PhantomData};

/// A `T`, followed by limbs with arbitrary contents.
pub struct Headed<T> {
    buffer: Buffer,
    head: PhantomData<T>,
}

impl<T: Copy> Headed<T> {
    const HEAD_LIMBS: usize = size_of::<T>().div_ceil(size_of::<Limb>());

    /// The limbs that one with `len` limbs takes from the budget of scratch, which is allocated apart.
    pub fn total_len(len: usize) -> usize {
        Self::HEAD_LIMBS + len + OVERHEAD.div_ceil(size_of::<Limb>())
    }

    /// The first index from `index` on whose limb starts a cache line.
    pub fn next_line(index: usize) -> usize {
        (Self::HEAD_LIMBS + index).next_multiple_of(super::LINE_LIMBS) - Self::HEAD_LIMBS
    }

    pub fn new(head: T, len: usize) -> Result<Self, Error> {
        const { assert!(align_of::<T>() <= align_of::<Limb>()) };
        let mut buffer = Buffer::lasting(Self::HEAD_LIMBS + len)?;
        // SAFETY: the buffer is aligned for a `T` and long enough.
        unsafe { buffer.as_mut_ptr().cast::<T>().write(head) };
        Ok(Self { buffer, head: PhantomData })
    }

    pub fn head(&self) -> &T {
        // SAFETY: `new` wrote it, and only the limbs after it are ever lent out.
        unsafe { &*self.buffer.as_ptr().cast() }
    }

    pub fn limbs(&self) -> &[Limb] {
        &self.buffer[Self::HEAD_LIMBS..]
    }

    pub fn limbs_mut(&mut self) -> &mut [Limb] {
        &mut self.buffer[Self::HEAD_LIMBS..]
    }

    pub fn into_raw(self) -> *mut c_void {
        self.buffer.into_raw().cast()
    }

    /// # Safety
    ///
    /// `raw` must be null or come from `into_raw` of the same type, and only one of the values made
    /// from it may be dropped or written.
    pub unsafe fn from_raw(raw: *mut c_void) -> Option<Self> {
        // SAFETY: passed on from the caller.
        unsafe { Buffer::from_raw(raw.cast()) }.map(|buffer| Self { buffer, head: PhantomData })
    }
}
