//! Puts the library into the environment, and starts the program.

use crate::message::say;
use std::{
    env,
    ffi::{CStr, OsStr, OsString, c_char, c_int},
    fs::File,
    io,
    os::unix::ffi::OsStrExt,
    path::PathBuf,
    ptr,
};

/// The library lies beside this program, both in a checkout and where it is installed. A copy that
/// was made of the link in `bin` finds it in `lib`.
const PLACES: [&str; 2] = ["libbigmul_gmp.so", "../lib/libbigmul_gmp.so.0"];

fn library() -> Result<PathBuf, String> {
    let own = env::current_exe().map_err(|error| format!("cannot find its own file: {error}"))?;
    let places = PLACES.map(|place| own.with_file_name(place));
    let found = places.iter().find_map(|place| File::open(place).and(place.canonicalize()).ok());
    found.ok_or_else(|| format!("cannot read the library '{}'", places[0].display()))
}

/// Changes the variables that the loader needs, and no others.
pub fn preload() -> Result<(), String> {
    let library = library()?;
    let has = |marks: &[u8]| library.as_os_str().as_bytes().iter().any(|byte| marks.contains(byte));
    // The loader splits LD_PRELOAD at spaces and colons, and its search path at colons and
    // semicolons.
    if has(b":;") {
        return Err(format!("the loader cannot take the ':' or ';' in '{}'", library.display()));
    }
    let mut name = library.as_os_str();
    if let (true, Some(folder), Some(file)) = (has(b" "), library.parent(), library.file_name()) {
        set_list("LD_LIBRARY_PATH", [folder.as_os_str(), &variable("LD_LIBRARY_PATH")]);
        name = file;
    }
    set_list("LD_PRELOAD", [&variable("LD_PRELOAD"), name]);
    // gcc's AddressSanitizer insists on coming first, lest a library take malloc from it. Ours
    // does not take it.
    let options = variable("ASAN_OPTIONS");
    if !options.to_string_lossy().contains("verify_asan_link_order") {
        set_list("ASAN_OPTIONS", ["verify_asan_link_order=0".as_ref(), &options]);
    }
    Ok(())
}

fn variable(name: &str) -> OsString {
    env::var_os(name).unwrap_or_default()
}

/// Sets a variable to those of the items that are not empty, with a colon between them.
pub fn set_list<const N: usize>(name: &str, items: [&OsStr; N]) {
    let items: Vec<&OsStr> = items.into_iter().filter(|item| !item.is_empty()).collect();
    // SAFETY: this program has one thread.
    unsafe { env::set_var(name, items.join(OsStr::new(":"))) };
}

/// Returns only if the program cannot be started, with the status that a shell would give.
pub fn become_program(words: &[&CStr]) -> c_int {
    let list: Vec<*const c_char> =
        words.iter().map(|word| word.as_ptr()).chain([ptr::null()]).collect();
    // SAFETY: each word ends in a NUL, and the list in a null pointer.
    unsafe { libc::execvp(list[0], list.as_ptr()) };
    let (error, name) = (io::Error::last_os_error(), words[0].to_string_lossy());
    match error.raw_os_error() {
        Some(libc::ENOENT | libc::ENOTDIR | libc::ELOOP | libc::ENAMETOOLONG) => {
            say(format_args!("{name}: not found"));
            127
        }
        _ => {
            say(format_args!("{name}: {error}"));
            126
        }
    }
}
