//! Process-wide settings, and facts about the library.

use crate::{
    algorithm::Algorithm,
    arch::Backend,
    error::Error,
    limb::{MAX_LIMBS, product_len},
    memory,
    multiplier::Shape,
    plan::Context,
    settings,
};

/// The library's version, such as `1.2.3`.
///
/// ```
/// assert_eq!(bigmul::version().split('.').count(), 3);
/// ```
pub fn version() -> &'static str {
    env!("CARGO_PKG_VERSION")
}

/// The back end in use: `portable`, `adx`, `avx2`, `avx512ifma` or `neon`. The environment variable
/// `BIGMUL_ISA` caps it.
///
/// ```
/// assert!(["portable", "adx", "avx2", "avx512ifma", "neon"].contains(&bigmul::isa()));
/// ```
pub fn isa() -> &'static str {
    Backend::current().name()
}

/// The algorithm that [`mul`](crate::mul) picks here for the top level of a product of these
/// lengths. It is never [`Algorithm::Auto`].
///
/// ```
/// assert_eq!(bigmul::algorithm_for(2, 2), bigmul::Algorithm::Schoolbook);
/// ```
pub fn algorithm_for(u_len: usize, v_len: usize) -> Algorithm {
    let [un, vn] = [u_len, v_len].map(|len| len.clamp(1, MAX_LIMBS / 2));
    Context::current()
        .plan_within(Shape::product(un, vn).whole(), memory::scratch_budget())
        .algorithm()
}

/// Lets one large product use up to `threads` threads, the caller's included; 0 means every core
/// that is available now, within any CPU quota. The default is `BIGMUL_THREADS`, or 1.
///
/// ```
/// bigmul::set_threads(2);
/// let mut square = vec![0; 200];
/// bigmul::sqr(&mut square, &[1; 100])?;
/// assert_eq!(square[99], 100);
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn set_threads(threads: usize) {
    settings::set_threads(threads);
}

/// Limits the working memory of each call, which then picks a leaner, slower plan if it must;
/// 0 means no limit. The default is `BIGMUL_MEMORY_LIMIT`, or 0.
///
/// ```
/// bigmul::set_memory_limit(16 << 20);
/// assert!(bigmul::working_memory(1_000_000, 1_000_000)? <= 16 << 20);
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn set_memory_limit(bytes: usize) {
    settings::set_memory_limit(bytes);
}

/// The bytes of working memory that [`mul`](crate::mul) asks for at these lengths under the present
/// settings. A square asks for no more.
///
/// ```
/// assert_eq!(bigmul::working_memory(4, 4)?, 0);
/// assert!(bigmul::working_memory(1_000_000, 1_000_000)? > 0);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::OutOfMemory`] if no plan fits the memory limit, or [`Error::TooLarge`].
pub fn working_memory(u_len: usize, v_len: usize) -> Result<usize, Error> {
    product_len(u_len, v_len)?;
    let (context, budget) = (Context::current(), memory::scratch_budget());
    let need = |shape: Shape| context.plan_within(shape.whole(), budget).scratch_len;
    let len = match u_len.min(v_len) {
        0 => 0,
        _ if u_len == v_len => need(Shape::product(u_len, v_len)).max(need(Shape::square(u_len))),
        _ => need(Shape::product(u_len, v_len)),
    };
    if len > budget {
        return Err(Error::OutOfMemory);
    }
    Ok(memory::allocated_bytes(len))
}

/// Frees the working memory kept from earlier calls. Other threads may be multiplying.
///
/// ```
/// bigmul::sqr(&mut vec![0; 20_000], &vec![1; 10_000])?;
/// bigmul::release_memory();
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn release_memory() {
    memory::release_memory();
}
