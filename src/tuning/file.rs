//! The tuning file, read as people edit it. docs/tuning.md describes the format.

use super::table::{Key, NEVER, Tuning};
use crate::{
    arch::{Backend, Isa},
    settings::{Shown, same_name},
};
use std::fmt;

/// The first line is this and the version.
const TITLE: &str = "bigmul tuning";
const VERSION: usize = 1;

/// Something that is wrong with a line. It prints as `LINE: cause`.
pub struct Fault<'a> {
    line: usize,
    value: &'a [u8],
    cause: Cause,
}

enum Cause {
    NoTitle,
    Version,
    Backend(Backend),
    Value(&'static Key),
    /// The value is the first such key.
    UnknownKeys(usize),
}

impl fmt::Display for Fault<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, value) = (self.line, Shown(self.value));
        write!(out, "{line}: ")?;
        match self.cause {
            Cause::NoTitle => write!(out, "a tuning file starts with \"{TITLE} {VERSION}\""),
            Cause::Version => write!(out, "this bigmul reads version {VERSION}, not \"{value}\""),
            Cause::Backend(ours) => write!(out, "the file is for \"{value}\", not {}", ours.name()),
            Cause::Value(Key { key, legal, .. }) => {
                let least = legal.start();
                match *legal.end() {
                    NEVER => write!(out, "{key} takes {least} or more, or never, not \"{value}\""),
                    most => write!(out, "{key} takes {least} to {most}, not \"{value}\""),
                }
            }
            Cause::UnknownKeys(1) => write!(out, "ignoring the unknown key \"{value}\""),
            Cause::UnknownKeys(count) => {
                write!(out, "ignoring the unknown key \"{value}\", and {} more", count - 1)
            }
        }
    }
}

/// The back end's table with the file's values in it, and a warning if some keys were unknown.
pub fn parse(file: &mut [u8], backend: Backend) -> Result<(Tuning, Option<Fault<'_>>), Fault<'_>> {
    let mut entries = lines(plain_text(file)).zip(1..).filter_map(|(text, line)| {
        let (key, value) = entry(text)?;
        Some((key, value, move |value, cause| Fault { line, value, cause }))
    });
    match entries.next() {
        Some((key, value, fault)) if is_same_name(key, TITLE) => {
            if number(value) != Some(VERSION) {
                return Err(fault(value, Cause::Version));
            }
        }
        Some((key, _, fault)) => return Err(fault(key, Cause::NoTitle)),
        None => return Err(Fault { line: 1, value: b"", cause: Cause::NoTitle }),
    }
    let (mut tuning, mut warning) = (Tuning::unfinished(backend), None);
    for (key, value, fault) in entries {
        if is_same_name(key, "backend") {
            if !str::from_utf8(value).is_ok_and(|name| Isa::from_name(name) == Some(backend.isa()))
            {
                return Err(fault(value, Cause::Backend(backend)));
            }
        } else if let Some(field) = Tuning::FIELDS.iter().find(|field| is_same_name(key, field.key))
        {
            let legal = number(value).filter(|value| field.legal.contains(value));
            *(field.place)(&mut tuning) = legal.ok_or(fault(value, Cause::Value(field)))?;
        } else if let Fault { cause: Cause::UnknownKeys(count), .. } =
            warning.get_or_insert(fault(key, Cause::UnknownKeys(0)))
        {
            *count += 1;
        }
    }
    Ok((tuning.following_transforms(), warning))
}

/// The file for a table.
#[cfg(any(test, feature = "internals"))]
pub fn print(tuning: &Tuning, backend: Backend) -> String {
    let lines = Tuning::FIELDS.iter().map(|field| match field.get(tuning) {
        NEVER => format!("{} = never\n", field.key),
        value => format!("{} = {value}\n", field.key),
    });
    format!("{TITLE} {VERSION}\nbackend = {}\n{}", backend.name(), lines.collect::<String>())
}

/// Drops a byte-order mark, narrows UTF-16 as Windows saves it, and makes no-break spaces plain.
fn plain_text(file: &mut [u8]) -> &[u8] {
    let low_byte = [[0xff, 0xfe], [0xfe, 0xff]].iter().position(|mark| file.starts_with(mark));
    let (mut start, mut end) = (0, file.len());
    if let Some(low) = low_byte {
        (start, end) = (1, end / 2);
        for at in 1..end {
            file[at] = if file[2 * at + 1 - low] == 0 { file[2 * at + low] } else { b'?' };
        }
    } else if file.starts_with("\u{feff}".as_bytes()) {
        start = 3;
    }
    for at in start..end {
        match file[at..end] {
            [0xc2, 0xa0, ..] => file[at..at + 2].fill(b' '),
            [0xa0, ..] => file[at] = b' ',
            _ => {}
        }
    }
    &file[start..end]
}

/// Lines end in LF, CRLF or a lone CR.
fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let lines = text.split(|&byte| byte == b'\n');
    lines.flat_map(|line| line.strip_suffix(b"\r").unwrap_or(line).split(|&byte| byte == b'\r'))
}

/// The key and the value, unless the line is blank or a comment. They are parted by `=`, by `:`,
/// or else by the last space.
fn entry(line: &[u8]) -> Option<(&[u8], &[u8])> {
    let is_comment = |at: &usize| matches!(line[*at..], [b'#' | b';', ..] | [b'/', b'/', ..]);
    let line = line[..(0..line.len()).find(is_comment).unwrap_or(line.len())].trim_ascii();
    let sign = line.iter().position(|byte| b"=:".contains(byte));
    let gap = sign.or_else(|| line.iter().rposition(u8::is_ascii_whitespace));
    let (key, value) = gap.map_or((line, &[][..]), |gap| (&line[..gap], &line[gap + 1..]));
    let value = match value.trim_ascii() {
        [b'"', quoted @ .., b'"'] | [b'\'', quoted @ .., b'\''] => quoted,
        plain => plain,
    };
    (!line.is_empty()).then(|| (key.trim_ascii(), value))
}

fn is_same_name(text: &[u8], name: &str) -> bool {
    str::from_utf8(text).is_ok_and(|text| same_name(text, name))
}

/// `never`, or digits. Thousands may be set off by `,`, `_` or a space.
fn number(text: &[u8]) -> Option<usize> {
    if is_same_name(text, "never") {
        return Some(NEVER);
    }
    let mut value: usize = 0;
    for (index, group) in text.split(|byte| b",_ ".contains(byte)).enumerate() {
        if group.is_empty() || index > 0 && group.len() != 3 {
            return None;
        }
        for &byte in group {
            value = (10 * value + char::from(byte).to_digit(10)? as usize).min(NEVER);
        }
    }
    Some(value)
}
