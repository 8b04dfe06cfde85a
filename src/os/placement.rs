//! Starts a worker away from its parent's core.
//!
//! A scheduler may leave a new thread waiting behind its parent for milliseconds, which is as long
//! as a whole phase of a product.

/// The cores that the parent may use.
#[derive(Clone, Copy)]
pub struct Placement(#[cfg(all(target_os = "linux", target_env = "gnu"))] libc::cpu_set_t);

#[cfg(all(target_os = "linux", target_env = "gnu"))]
impl Placement {
    /// Makes `attributes` exclude the present core, if this thread has another.
    ///
    /// # Safety
    ///
    /// `attributes` must be initialised.
    pub unsafe fn elsewhere(attributes: *mut libc::pthread_attr_t) -> Option<Self> {
        let allowed = super::cores::allowed()?;
        let mut others = allowed;
        // SAFETY: the core's number is within the set, whose true size is passed.
        unsafe {
            let here = usize::try_from(libc::sched_getcpu())
                .ok()
                .filter(|&core| core < 8 * size_of_val(&others))?;
            libc::CPU_CLR(here, &mut others);
            let excluded = libc::CPU_COUNT(&others) > 0
                && libc::pthread_attr_setaffinity_np(attributes, size_of_val(&others), &others)
                    == 0;
            excluded.then_some(Self(allowed))
        }
    }

    /// Lets the calling worker, now that it runs, go wherever its parent may.
    pub fn release(&self) {
        // SAFETY: the set's true size is passed.
        unsafe { libc::sched_setaffinity(0, size_of_val(&self.0), &self.0) };
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
impl Placement {
    pub unsafe fn elsewhere(_: *mut libc::pthread_attr_t) -> Option<Self> {
        None
    }

    pub fn release(&self) {}
}
