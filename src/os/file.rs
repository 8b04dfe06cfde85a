//! Reads small files into the caller's memory.

use super::{errno::KeptErrno, handles, pages, signals::Uncancellable};
use std::{
    fmt,
    fs::File,
    io::{ErrorKind, Read},
};

/// Why a file could not be read. It prints as a phrase, such as "permission denied".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileError {
    /// The file does not fit in a buffer of this many bytes.
    LongerThan(usize),
    System(ErrorKind),
}

impl fmt::Display for FileError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::LongerThan(bytes) => write!(formatter, "longer than {bytes} bytes"),
            Self::System(ErrorKind::NotFound) => formatter.write_str("no such file"),
            Self::System(kind) => kind.fmt(formatter),
        }
    }
}

/// Runs `work` on `len` bytes of fresh pages, which spare the caller's stack. Only those that it
/// touches become resident.
pub fn with_file_room<R>(len: usize, work: impl FnOnce(&mut [u8]) -> R) -> Result<R, FileError> {
    let start = pages::map(len).ok_or(FileError::System(ErrorKind::OutOfMemory))?.as_ptr();
    // SAFETY: the new mapping is ours until we unmap it.
    unsafe {
        let result = work(std::slice::from_raw_parts_mut(start.cast(), len));
        pages::unmap(start, len);
        Ok(result)
    }
}

/// Reads the whole file at `path` into `buffer`, and returns the part that it filled.
pub fn read_file<'a>(path: &[u8], buffer: &'a mut [u8]) -> Result<&'a [u8], FileError> {
    let _errno = KeptErrno::now();
    // Opening, reading and closing are all points at which the thread could be cancelled.
    let _uncancellable = Uncancellable::new();
    let mut file = handles::open(path).map_err(FileError::System)?;
    let len = fill(&mut file, buffer)?;
    if len == buffer.len() && fill(&mut file, &mut [0])? > 0 {
        return Err(FileError::LongerThan(len));
    }
    Ok(&buffer[..len])
}

/// Reads until `buffer` is full or the file ends, and returns the number of bytes read.
fn fill(file: &mut File, buffer: &mut [u8]) -> Result<usize, FileError> {
    let mut len = 0;
    while len < buffer.len() {
        match file.read(&mut buffer[len..]) {
            Ok(0) => break,
            Ok(count) => len += count,
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(FileError::System(error.kind())),
        }
    }
    Ok(len)
}

#[cfg(test)]
mod tests {
    use super::read_file;

    #[test]
    fn a_file_is_read_whole_or_the_reason_is_given() {
        let folder = env!("CARGO_MANIFEST_DIR");
        let read = |name: &str, len: usize| {
            read_file(format!("{folder}/{name}").as_bytes(), &mut vec![0; len])
                .map(<[u8]>::to_vec)
                .map_err(|error| error.to_string())
        };
        let text = include_bytes!("../../Cargo.toml").to_vec();
        let len = text.len();
        assert_eq!(read("Cargo.toml", len + 9), Ok(text.clone()));
        assert_eq!(read("Cargo.toml", len), Ok(text));
        assert_eq!(read("Cargo.toml", len - 1), Err(format!("longer than {} bytes", len - 1)));
        assert_eq!(read("missing", 9), Err("no such file".into()));
        let of_a_folder = if cfg!(windows) { "permission denied" } else { "is a directory" };
        assert_eq!(read("src", 9), Err(of_a_folder.into()));
        assert_eq!(read(&"x/".repeat(3000), 9), Err("invalid filename".into()));
    }
}
