//! Whole functions in x86-64 assembly, under either calling convention.
//!
//! A kernel is `extern "C"`, takes up to five integers, uses no vector register, and is written for
//! System V's registers. Whatever else depends on the convention goes through these macros, which
//! `system_v.s` and `windows.s` both define:
//!
//! | Macro | Job |
//! |---|---|
//! | `save`, `push_bounds` | Push a register that the caller keeps, or values of the kernel's own |
//! | `end_prologue` | Follows the last push. Every kernel needs it, even one that pushes nothing. |
//! | `enter_red_zone` | The same, and frees 120 bytes below `rsp + .Lred_zone` for the kernel |
//! | `leave_red_zone`, `drop_bounds`, `restore`, `return` | The epilogue, in this order and with nothing between |
//! | `jump_swapped` | Goes to another product's kernel, with the operands exchanged |
//! | `hand_over` | Ends a kernel that may branch to label 9 before its first push |
//!
//! A profiler may unwind from any instruction, so nothing else may move `rsp`. Every `ret` returns
//! to its `call`, as a shadow stack demands.

// A relative path would start from the folder of each kernel, and those lie at different depths.
#[cfg(not(windows))]
macro_rules! convention {
    () => {
        include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/arch/naked/system_v.s"))
    };
}

#[cfg(windows)]
macro_rules! convention {
    () => {
        include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/arch/naked/windows.s"))
    };
}

/// Defines a kernel whose `lines` call the assembler macros of `files`. Paths start from the folder
/// of the file that uses it.
macro_rules! naked_kernel {
    (
        $(#[$attribute:meta])*
        $visibility:vis fn $name:ident<$(const $parameter:ident: $kind:ty),*>($($argument:ty),*)
        $(-> $result:ty)? = [$($file:literal),*] ($($line:literal),*; $($operands:tt)*)
    ) => {
        $(#[$attribute])*
        #[unsafe(naked)]
        // Microsoft's linker would give each kernel's own section a page of the image.
        #[cfg_attr(windows, unsafe(link_section = ".text$bigmul"))]
        $visibility unsafe extern "C" fn $name<$(const $parameter: $kind),*>($(_: $argument),*)
        $(-> $result)? {
            std::arch::naked_asm!(
                $crate::arch::naked::convention!(),
                $(include_str!($file),)*
                "open_kernel",
                $($line,)*
                "close_kernel",
                $($operands)*
            )
        }
    };
}

pub(super) use {convention, naked_kernel};
