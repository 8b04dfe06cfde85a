//! What the GMP drop-in in this workspace is built on. It is no part of the stable API.

pub use crate::{
    arch::{
        Backend,
        limbs::raw::{divexact_1, overlaps},
    },
    ffi::{
        gcd::{bigmul_mpn_gcd, bigmul_mpn_gcd_1, bigmul_mpn_gcdext},
        window::bigmul_mpn_mullo_n,
    },
    memory::{
        Allocator, Buffer, LENDER, Lender, allocated_bytes, scratch_budget, with_leaner_plans,
        with_scratch,
    },
    multiplier::{Operands, Shape},
    nat::{WrapModulus, trimmed},
    ops::{
        divide::divrem,
        dividend::Dividend,
        exact::divide as divexact,
        gcd::jacobi,
        modular::powm,
        sqrt::sqrtrem,
        text::{Measured, Radix, from_digits},
    },
    os::{KeptErrno, abort, report, report_to, with_trusted_variable, with_variable},
    plan::{Context, jump, next_len, solve},
    request::{Request, Wanted, Window},
    settings::{Setting, Shown, is_any_of, parse_switch},
    workspace::{
        substitute::{SUBSTITUTE, Substitute},
        with_workspace,
    },
};

/// For GMP's inner loops.
#[cfg(target_arch = "x86_64")]
pub use crate::{
    arch::{
        Adx, Avx2, Isa,
        limbs::{
            mod_1,
            raw::{
                ADD, SUBTRACT, SUBTRACT_IN_MEMORY, WRITE, add_or_sub_limb, add_or_sub_secrets,
                adx_row, by_one_chain, complement, copy, row, shift, subtracts_in_memory,
            },
        },
        montgomery::secret::reduce_secret,
        rarely,
    },
    ffi::linear::bigmul_mpn_divrem_1,
    tuning::kernels::fresh_operands,
};

#[cfg(target_os = "linux")]
pub use crate::os::process;
