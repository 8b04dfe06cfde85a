//! Text as people save it. One pass checks it and counts its digits, before any memory is taken.

use super::{
    digits::{Digits, LARGEST_BASE, count_digits, is_digit, value},
    radix::Radix,
};

/// Characters that are skipped, besides line ends: other ASCII white space, `_`, the byte-order mark,
/// and no-break, figure, narrow no-break and thin spaces.
const SPACERS: [&str; 8] =
    [" ", "\t", "_", "\u{feff}", "\u{a0}", "\u{2007}", "\u{202f}", "\u{2009}"];
const LINE_ENDS: [&str; 7] = ["\n", "\r", "\x0b", "\x0c", "\u{85}", "\u{2028}", "\u{2029}"];

/// `text` without the characters at its start that are skipped.
#[inline(always)]
fn skip(mut text: &[u8]) -> &[u8] {
    #[inline(always)]
    fn after_any<'a>(text: &'a [u8], characters: &[&str]) -> Option<&'a [u8]> {
        characters.iter().find_map(|character| text.strip_prefix(character.as_bytes()))
    }

    while text.first().is_some_and(|&byte| !is_digit(byte))
        && let Some(rest) = after_any(text, &SPACERS)
            .or_else(|| after_any(text.strip_prefix(b"\\").unwrap_or(text), &LINE_ENDS))
    {
        text = rest;
    }
    text
}

/// How many digits of `base` the text starts with.
#[inline(always)]
fn run_len(text: &[u8], base: u8) -> usize {
    const BLOCK: usize = 16;
    let is_clean =
        |block: &&[u8; BLOCK]| block.iter().fold(true, |all, &byte| all & (value(byte) < base));
    let clean = BLOCK * text.as_chunks().0.iter().take_while(is_clean).count();
    clean + text[clean..].iter().take_while(|&&byte| value(byte) < base).count()
}

/// A text whose sign, prefix and leading zeros have been read, and nothing else.
pub struct Unchecked<'a> {
    pub radix: &'static Radix,
    rest: &'a [u8],
    text_len: usize,
    has_zero: bool,
}

impl<'a> Unchecked<'a> {
    /// `None` unless `base` is 0 or from 2 to [`LARGEST_BASE`].
    #[inline(always)]
    pub fn new(text: &'a [u8], base: i32) -> Option<Self> {
        let start = skip(text);
        let start = start.strip_prefix(b"+").map_or(start, skip);
        let prefixed = start.strip_prefix(b"0").map(skip).and_then(|after_zero| {
            let (letter, rest) = after_zero.split_first()?;
            let prefixes = [(b'x', 16), (b'o', 8), (b'b', 2)];
            let (_, own) = prefixes.into_iter().find(|&(own, _)| own == letter | 0x20)?;
            (base == 0 || base == own).then(|| (own, skip(rest)))
        });
        let (base, mut rest) = prefixed.unwrap_or((if base == 0 { 10 } else { base }, start));
        let radix = Radix::new(base).filter(|_| base <= LARGEST_BASE)?;
        let has_zero = rest.starts_with(b"0");
        while let Some(after_zero) = rest.strip_prefix(b"0") {
            rest = skip(after_zero);
        }
        Some(Self { radix, rest, text_len: text.len(), has_zero })
    }

    /// The significant digits that the text has if it is readable.
    pub fn digit_count(&self) -> usize {
        count_digits(self.rest)
    }

    /// The number's digits, or the offset of the first bad byte. For a text without digits that is
    /// its length.
    #[inline(always)]
    pub fn check(self) -> Result<Digits<'a>, usize> {
        let (mut rest, mut count, mut end) = (self.rest, 0, 0);
        while let run @ 1.. = run_len(rest, self.radix.base() as u8) {
            (count, end) = (count + run, self.rest.len() - rest.len() + run);
            rest = skip(&rest[run..]);
        }
        if !rest.is_empty() || count == 0 && !self.has_zero {
            return Err(self.text_len - rest.len());
        }
        // No skipped character has a byte that is a digit.
        Ok(Digits::of_text(self.radix, &self.rest[..end], count))
    }
}
