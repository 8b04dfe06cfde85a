//! Proofs that the CPU has some instructions. Only detection makes one, so a function that takes
//! a token may use those instructions and still be safe.

#[cfg(target_arch = "x86_64")]
use super::cpuid::has_feature;
#[cfg(target_arch = "aarch64")]
use std::arch::is_aarch64_feature_detected;

/// Defines a token, and a macro `$compiled_for` that compiles one function for its instructions.
macro_rules! token {
    ($(#[$doc:meta])* $name:ident, $compiled_for:ident, $arch:literal, $detected:ident, $($feature:tt),*) => {
        $(#[$doc])*
        #[cfg(target_arch = $arch)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct $name(());

        #[allow(unused_macros)]
        macro_rules! $compiled_for {
            ($function:item) => {
                #[cfg(target_arch = $arch)]
                $(#[target_feature(enable = $feature)])*
                $function
            };
        }
        #[allow(unused_imports)]
        pub(crate) use $compiled_for;

        #[cfg(target_arch = $arch)]
        impl $name {
            #[inline(always)]
            pub fn detect() -> Option<Self> {
                ($($detected!($feature))&&*).then_some(Self(()))
            }

            /// The token, for code that is compiled for these instructions and so is already
            /// running them.
            ///
            /// # Safety
            ///
            /// From any other code the call is `unsafe`, and the CPU must have the instructions.
            #[allow(dead_code, reason = "most code is handed its token")]
            $(#[target_feature(enable = $feature)])*
            #[inline]
            pub fn in_enabled_code() -> Self {
                Self(())
            }
        }
    };
}

token! {
    /// `mulx`, `adcx` and `adox`.
    Adx, compiled_for_adx, "x86_64", has_feature, "bmi2", "adx"
}

token! {
    /// 256-bit vectors with fused multiply-add.
    Avx2, compiled_for_avx2, "x86_64", has_feature, "avx2", "fma"
}

token! {
    /// 512-bit vectors with 52-bit integer multiply-add and byte permutes.
    Avx512, compiled_for_avx512, "x86_64", has_feature, "avx2", "fma", "bmi2", "adx",
    "avx512f", "avx512dq", "avx512bw", "avx512vl", "avx512ifma", "avx512vbmi", "avx512vbmi2"
}

token! {
    /// 128-bit vectors with fused multiply-add.
    Neon, compiled_for_neon, "aarch64", is_aarch64_feature_detected, "neon"
}

#[cfg(target_arch = "x86_64")]
impl Avx512 {
    #[inline(always)]
    pub fn adx(self) -> Adx {
        Adx(())
    }
}
