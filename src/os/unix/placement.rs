//! Starts a worker away from its parent's core.
//!
//! A scheduler may leave a new thread waiting behind its parent for milliseconds, which is as long
//! as a whole phase of a product.

/// The cores that the parent may use.
#[derive(Clone, Copy)]
pub struct Placement(#[cfg(all(target_os = "linux", target_env = "gnu"))] libc::cpu_set_t);

#[cfg(all(target_os = "linux", target_env = "gnu"))]
impl Placement {
    pub fn of_this_thread() -> Option<Self> {
        super::cores::allowed_set().map(Self)
    }

    /// Makes `attributes` exclude the present core, if there is another.
    ///
    /// # Safety
    ///
    /// `attributes` must be initialised.
    pub unsafe fn avoid_own(&self, attributes: *mut libc::pthread_attr_t) {
        let mut others = self.0;
        // SAFETY: the core's number is within the set, whose true size is passed.
        unsafe {
            let here = libc::sched_getcpu() as usize;
            if here < 8 * size_of_val(&others) && libc::CPU_COUNT(&others) > 1 {
                libc::CPU_CLR(here, &mut others);
                libc::pthread_attr_setaffinity_np(attributes, size_of_val(&others), &others);
            }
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
    pub fn of_this_thread() -> Option<Self> {
        None
    }

    pub unsafe fn avoid_own(&self, _: *mut libc::pthread_attr_t) {}

    pub fn release(&self) {}
}
