//! Kernels with `mulx`, `adcx` and `adox`, which keep two carry chains going at once.

use crate::{
    arch::{
        Adx,
        limbs::{
            basecase::{Basecase, STRIP, each_len},
            kernel::{Kernel, on_copies},
        },
        naked::naked_kernel,
    },
    limb::Limb,
};

/// Defines kernels whose bodies call the macros of `adx.s`.
macro_rules! kernels {
    ($(fn $name:ident<$(const $parameter:ident: $kind:ty),*> = $body:tt;)*) => {$(
        naked_kernel! {
            fn $name<$(const $parameter: $kind),*>(*mut Limb, *const Limb, usize, *const Limb, usize)
                -> Limb = ["adx.s"] $body
        }
    )*};
}

kernels! {
    fn two_rows<const ODD: usize> = ("two_row_product {}, {}"; const ODD, sym on_copies);
}

impl Basecase for Adx {
    const TWO_ROWS: Option<[Kernel; STRIP]> = Some(each_len!(ODD => two_rows::<ODD>));
    const PAST_A_STRIP: &[Kernel] =
        &[Self::product::<9, 9>, Self::product::<10, 10>, Self::product::<11, 11>];

    kernels! {
        fn product<const UN: usize, const VN: usize> = (
            ".if {un} < {vn}",
            "jump_swapped {swapped}",
            ".else",
            "fixed_product {un}, {vn}, {on_copies}",
            ".endif";
            un = const UN, vn = const VN, swapped = sym Self::product::<VN, UN>, on_copies = sym on_copies
        );
        fn square<const LEN: usize> = (
            ".if {len} == 4",
            "square_of_4",
            ".elseif {len} == 2 || {len} == 3",
            "square_of_{len}",
            ".else",
            "fixed_square {len}",
            ".endif";
            len = const LEN
        );
        fn long_product<const ODD: usize, const TESTS: bool> =
            ("long_product {}, {}, {}"; const ODD, const TESTS as u8, sym on_copies);
        fn long_square<const ODD: usize> = ("long_square {}, {}"; const ODD, sym on_copies);
    }
}
