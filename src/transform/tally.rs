//! Lets tests count the transforms that a thread runs. It compiles to nothing outside them.

#[cfg(test)]
thread_local!(static TRANSFORMS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });

#[inline(always)]
#[cfg_attr(not(test), allow(unused_variables))]
pub(super) fn add(transforms: usize) {
    #[cfg(test)]
    TRANSFORMS.set(TRANSFORMS.get() + transforms);
}

/// The forward and inverse transforms of the complex FFT and the NTT that `work` takes.
#[cfg(test)]
pub fn during(work: impl FnOnce()) -> usize {
    let before = TRANSFORMS.get();
    work();
    TRANSFORMS.get() - before
}
