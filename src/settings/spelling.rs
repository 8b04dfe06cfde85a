//! Reads names and numbers as people type them.

/// Whether two spellings are the same name. Letter case, spaces, quotes, underscores and every kind
/// of dash do not count, and `ö`, `oe` and `o` are one letter.
pub fn same_name(one: &str, other: &str) -> bool {
    letters(one).eq(letters(other))
}

/// Whether `text` is the same name as any of `names`.
pub fn is_any_of(text: &str, names: &[&str]) -> bool {
    names.iter().any(|name| same_name(text, name))
}

fn letters(text: &str) -> impl Iterator<Item = char> {
    let mut previous = ' ';
    text.chars()
        // The last one is the two dots of an umlaut that is spelt as two characters.
        .filter(|&c| !is_padding(c) && !matches!(c, '_' | '-' | '‐'..='―' | '−' | '\u{308}'))
        .map(|c| if matches!(c, 'ö' | 'Ö') { 'o' } else { c.to_ascii_lowercase() })
        .filter(move |&c| (std::mem::replace(&mut previous, c), c) != ('o', 'e'))
}

/// Spaces, quotes and the byte-order mark, which get around a value by way of files and editors.
pub fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '"' | '\'' | '`' | '‘'..='„' | '\u{feff}')
}

/// On or off.
pub fn parse_switch(text: &str) -> Option<bool> {
    let on = is_any_of(text, &["1", "on", "true", "t", "yes", "y", "enable", "enabled"]);
    let off =
        is_any_of(text, &["0", "off", "false", "f", "no", "n", "none", "disable", "disabled"]);
    // A minus sign is not a dash to be skipped.
    ((on || off) && !text.starts_with(['-', '−'])).then_some(on)
}

/// A whole number such as `12`, `1_000`, `1,000` or `1e3`, which one of `units` may follow.
pub fn parse_count(text: &str, units: &[&str]) -> Option<usize> {
    let (number, unit) = Decimal::split_from(text)?;
    (unit.is_empty() || is_any_of(unit, units)).then(|| number.whole())?
}

/// A number of bytes such as `512M` or `1.5 GiB`. Every unit is binary: `K`, `KB`, `Ki`, `KiB` and
/// `kilobytes` all mean 1024. Part of a byte counts as one, so that only zero gives zero.
pub fn parse_bytes(text: &str) -> Option<usize> {
    const PREFIXES: [[&str; 4]; 5] = [
        ["k", "ki", "kilo", "kibi"],
        ["m", "mi", "mega", "mebi"],
        ["g", "gi", "giga", "gibi"],
        ["t", "ti", "tera", "tebi"],
        ["p", "pi", "peta", "pebi"],
    ];
    const BYTES: [&str; 4] = ["", "b", "byte", "bytes"];
    let (number, unit) = Decimal::split_from(text)?;
    if BYTES.iter().any(|name| unit.eq_ignore_ascii_case(name)) {
        return number.whole();
    }
    let is_unit = |prefix: &&str| {
        unit.split_at_checked(prefix.len())
            .is_some_and(|(start, rest)| same_name(start, prefix) && is_any_of(rest, &BYTES))
    };
    let power = 1 + PREFIXES.iter().position(|names| names.iter().any(is_unit))?;
    number.numerator.checked_mul(1 << (10 * power))?.div_ceil(number.denominator).try_into().ok()
}

/// A fraction of integers, since floating point would meet the host's rounding mode and traps.
struct Decimal {
    numerator: u128,
    denominator: u128,
}

impl Decimal {
    /// The number at the start of `text`, and what follows it. A comma before exactly three digits
    /// marks thousands, unless only zeros precede it; any other is a decimal point.
    fn split_from(text: &str) -> Option<(Self, &str)> {
        let digits_in = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
        let mut rest = text.strip_prefix('+').unwrap_or(text);
        let (mut numerator, mut decimals, mut has_digits) = (0_u128, None, false);
        while let Some((first, after)) = rest.split_at_checked(1) {
            match (first.as_bytes()[0], digits_in(after)) {
                (digit @ b'0'..=b'9', _) => {
                    numerator = numerator.checked_mul(10)?.checked_add((digit - b'0').into())?;
                    (decimals, has_digits) = (decimals.map(|count| count + 1), true);
                }
                (b'_', 1..) if has_digits => {}
                (b',', 3) if decimals.is_none() && numerator > 0 => {}
                (b'.' | b',', 1..) if decimals.is_none() => decimals = Some(0),
                _ => break,
            }
            rest = after;
        }
        if let Some(after) = rest.strip_prefix(['e', 'E']) {
            let after = after.strip_prefix('+').unwrap_or(after);
            let exponent;
            (exponent, rest) = after.split_at(digits_in(after));
            numerator = numerator.checked_mul(10_u128.checked_pow(exponent.parse().ok()?)?)?;
        }
        let denominator = 10_u128.checked_pow(decimals.unwrap_or(0))?;
        has_digits.then_some((Self { numerator, denominator }, rest.trim_start()))
    }

    fn whole(&self) -> Option<usize> {
        let quotient = (self.numerator / self.denominator).try_into().ok();
        quotient.filter(|_| self.numerator.is_multiple_of(self.denominator))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_differ_only_by_their_letters_and_digits() {
        for text in ["Schönhage–Strassen", "'SCHÖNHAGE STRASSEN'", "scho\u{308}nhage_strassen\r"]
        {
            assert!(same_name(text, "schoenhage-strassen"), "{text}");
        }
        for text in ["toom", "toom32", "toom3?", "toom.3", ""] {
            assert!(!same_name(text, "toom3"), "{text}");
        }
    }

    #[test]
    fn switches_take_the_usual_words() {
        let read = ["TRUE", "Yes", "1", "off", "0", "2", "-1", "maybe", ""].map(parse_switch);
        assert_eq!(read[..5], [true, true, true, false, false].map(Some));
        assert_eq!(read[5..], [None; 4]);
    }

    #[test]
    fn counts_are_whole() {
        let parse = |text| parse_count(text, &["cores"]);
        for text in ["1200", "+1_200", "1,200", "1.2e3", "1200.0", "1200 Cores"] {
            assert_eq!(parse(text), Some(1200), "{text}");
        }
        for text in ["", "2.5", "-1", "1 2", "1e", "1e99", "4-", "_4", "1.2.3", "4 é"] {
            assert_eq!(parse(text), None, "{text}");
        }
    }

    #[test]
    fn byte_counts_take_fractions_and_binary_units_in_any_case() {
        for (bytes, spellings) in [
            (0, &["0", "0G"][..]),
            (1, &["1", "1 byte", "0.0000001K"]),
            (512 << 20, &["512M", ".5g", "0,500 G", "536,870,912", "512 megabytes"]),
            (3 << 29, &["1.5G", "1,5 GB", "1536Mi", "1,536 MiB"]),
            (2 << 30, &["2g", "2Gi", "2 GiB", "2 GByte"]),
            (1_000_000_000, &["1e9", "1E+9B"]),
        ] {
            spellings.iter().for_each(|text| assert_eq!(parse_bytes(text), Some(bytes), "{text}"));
        }
        for text in ["M", "-1", "1.5", "2X", "1 2", "99999999999T", "2GG", "2 Gbit", "2é", "1e9e9"]
        {
            assert_eq!(parse_bytes(text), None, "{text}");
        }
    }
}
