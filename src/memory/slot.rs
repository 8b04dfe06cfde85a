//! A reference to a constant, which any thread may set or read without a lock.

use std::{
    ptr,
    sync::atomic::{AtomicPtr, Ordering},
};

pub struct Slot<T>(AtomicPtr<T>);

impl<T: Sync> Slot<T> {
    pub const fn empty() -> Self {
        Self(AtomicPtr::new(ptr::null_mut()))
    }

    #[cfg(any(feature = "drop-in", feature = "internals"))]
    pub fn set(&self, value: &'static T) {
        self.0.store(ptr::from_ref(value).cast_mut(), Ordering::Release);
    }

    #[inline(always)]
    pub fn get(&self) -> Option<&'static T> {
        // SAFETY: it is null, or the `&'static T` that `set` stored.
        unsafe { self.0.load(Ordering::Acquire).as_ref() }
    }
}
