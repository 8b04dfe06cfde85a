//! The operations that can be replaced, and `BIGMUL_REPLACE`, which chooses among them.

use bigmul::drop_in::{Setting, inner_loops, is_any_of, parse_switch};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Mul,
    Div,
    Sqrt,
    Text,
    Powm,
    Gcd,
    Divexact,
    Rows,
    Sums,
    Shifts,
    Copies,
    Div1,
    Redc,
}

const EVERY: usize = (1 << Operation::ALL.len()) - 1;

/// A bit for each operation.
static ASKED: Setting = Setting::new(
    c"BIGMUL_REPLACE",
    "all, none, or a list of mul, div, sqrt, text, powm, gcd, divexact, rows, sums, shifts, \
     copies, div_1 and redc",
    EVERY,
    parse_list,
);

impl Operation {
    pub const ALL: [Self; 13] = {
        use Operation::*;
        [Mul, Div, Sqrt, Text, Powm, Gcd, Divexact, Rows, Sums, Shifts, Copies, Div1, Redc]
    };

    /// The first is its own.
    fn names(self) -> &'static [&'static str] {
        match self {
            Self::Mul => &[
                "mul",
                "mult",
                "multiply",
                "multiplication",
                "product",
                "sqr",
                "mulmod",
                "mullo",
                "mullo_n",
                "mul_fft",
            ],
            Self::Div => &["div", "divide", "division", "divrem", "divmod", "quotient", "tdiv_qr"],
            Self::Sqrt => &["sqrt", "sqrtrem", "isqrt", "root", "square root"],
            Self::Text => {
                &["text", "radix", "conversion", "radix conversion", "str", "get_str", "set_str"]
            }
            Self::Powm => &["powm", "powmod", "modpow", "modexp", "pow", "power", "modular power"],
            Self::Gcd => &["gcd", "gcdext", "xgcd", "invert", "inverse", "jacobi", "kronecker"],
            Self::Divexact => &["divexact", "exact division", "exact div", "divexact_1"],
            Self::Rows => &["rows", "row", "mul_1", "addmul_1", "submul_1", "addmul", "submul"],
            Self::Sums => &[
                "sums",
                "sum",
                "add",
                "sub",
                "add_n",
                "sub_n",
                "addition",
                "subtraction",
                "difference",
            ],
            Self::Shifts => &["shifts", "shift", "lshift", "rshift"],
            Self::Copies => &["copies", "copy", "copyi", "copyd", "com"],
            Self::Div1 => &["div_1", "divrem_1", "mod_1"],
            Self::Redc => &["redc", "redc_1", "redc_2", "montgomery", "montgomery reduction"],
        }
    }

    pub fn name(self) -> &'static str {
        self.names()[0]
    }

    /// Whether it is one of GMP's inner loops, which are mostly in assembly and take a few nanoseconds.
    pub fn is_loop(self) -> bool {
        use Operation::*;
        matches!(self, Rows | Sums | Shifts | Copies | Div1 | Redc)
    }

    pub fn is_asked_for(self) -> bool {
        ASKED.get() >> self as usize & 1 == 1
    }

    /// Whether it is asked for, and pays on this CPU.
    pub fn is_chosen(self) -> bool {
        self.is_asked_for() && (!self.is_loop() || inner_loops::suit_this_cpu())
    }
}

fn parse_list(text: &str) -> Option<usize> {
    if let Some(on) = parse_switch(text) {
        return Some(if on { EVERY } else { 0 });
    }
    let items = text.split([',', ';', ':', '+', '/', '|', '&', '[', ']', '(', ')', '{', '}']);
    // Some names have a space in them, and so do some lists.
    union(items, |item| parse_name(item).or_else(|| union(item.split_whitespace(), parse_name)))
}

fn union<'a>(
    mut items: impl Iterator<Item = &'a str>,
    parse: impl Fn(&str) -> Option<usize>,
) -> Option<usize> {
    items.try_fold(0, |bits, item| Some(bits | parse(item)?))
}

fn parse_name(text: &str) -> Option<usize> {
    let is_mark = |c: char| !c.is_alphanumeric();
    // Elsewhere a dash means nothing, but this one would mean the opposite.
    if text.chars().take_while(|&c| is_mark(c)).any(|c| matches!(c, '-' | '−')) {
        return None;
    }
    let singular = text.trim_end_matches(is_mark).strip_suffix(['s', 'S']).unwrap_or(text);
    let is_meant = |names| is_any_of(text, names) || is_any_of(singular, names);
    if let Some(operation) = Operation::ALL.into_iter().find(|each| is_meant(each.names())) {
        Some(1 << operation as usize)
    } else if is_any_of(text, &["all", "everything", "auto"]) {
        Some(EVERY)
    } else {
        is_any_of(text, &["", "and", "only", "nothing"]).then_some(0)
    }
}
