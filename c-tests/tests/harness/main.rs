//! The built libraries, tested from C.

mod artefacts;
mod environment;
mod layers;
mod snippets;
mod suites;
mod tuning;

use bigmul_c_tests::{Harness, Linkage, Platform, announce};
use std::sync::LazyLock;

static SHARED: LazyLock<Harness> = LazyLock::new(|| {
    let harness = Harness::build(Platform::default(), Linkage::Shared);
    let (backends, reference) = (harness.backends.join(", "), harness.reference());
    announce(&format!("The C harness runs on {backends}, and compares with {reference}."));
    harness
});
