//! What the GMP drop-in in this workspace is built on. It is no part of the stable API.

pub use crate::{
    arch::{
        Backend, Isa, inner_loops,
        limbs::{
            mod_1,
            raw::{
                ADD, SUBTRACT, WRITE, add_or_sub_limb, complement, copy, divexact_1, overlaps, row,
                shift,
            },
        },
        rarely,
    },
    ffi::{
        gcd::{bigmul_mpn_gcd, bigmul_mpn_gcd_1, bigmul_mpn_gcdext},
        linear::bigmul_mpn_divrem_1,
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
    tuning::kernels::fresh_operands,
    workspace::{
        substitute::{SUBSTITUTE, Substitute},
        with_workspace,
    },
};

#[cfg(target_os = "linux")]
pub use crate::os::process;
