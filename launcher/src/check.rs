//! `--check`: runs the program, and sums up the lines that the library has appended to a file.
//! `preload/src/check.rs` writes them.

use crate::{child, launch, message::say};
use std::{
    env,
    ffi::{CStr, CString, OsString, c_int},
    fs, io,
    os::unix::ffi::OsStringExt,
    path::{self, PathBuf},
};

/// Returns the status to exit with.
pub fn run(words: &[&CStr]) -> Result<c_int, String> {
    let mask = child::hold_signals();
    let file =
        temporary_file().map_err(|error| format!("cannot make a temporary file: {error}"))?;
    launch::set_list("BIGMUL_RUN_FINDINGS", [file.as_os_str()]);
    let status = child::run(&mask, || launch::become_program(words));
    let findings = fs::read(&file).unwrap_or_default();
    _ = fs::remove_file(&file);
    let status = status.map_err(|error| format!("cannot start a process: {error}"))?;
    // If the program could not be started, that has been said.
    if !(findings.is_empty() && matches!(status.code(), Some(125..=127))) {
        explain(&String::from_utf8_lossy(&findings));
    }
    Ok(child::end_like(status))
}

fn temporary_file() -> io::Result<PathBuf> {
    let folder = env::var_os("TMPDIR").filter(|folder| !folder.is_empty()).unwrap_or("/tmp".into());
    let pattern = path::absolute(PathBuf::from(folder).join("bigmul-run.XXXXXX"))?;
    let mut name = CString::new(pattern.into_os_string().into_vec())?.into_bytes_with_nul();
    // SAFETY: the name ends in a NUL, and the descriptor that is closed is the new one.
    match unsafe { libc::mkstemp(name.as_mut_ptr().cast()) } {
        -1 => return Err(io::Error::last_os_error()),
        // SAFETY: as just said.
        file => unsafe { libc::close(file) },
    };
    name.pop();
    Ok(OsString::from_vec(name).into())
}

/// A line is a kind and up to two texts, with tabs between them.
fn explain(findings: &str) {
    let (mut gmps, mut facts): (Vec<&str>, Vec<[&str; 2]>) = (vec![], vec![]);
    for line in findings.lines() {
        let mut fields = line.trim_start_matches("bigmul: ").split('\t');
        let [kind, subject, verdict] = [(); 3].map(|()| fields.next().unwrap_or_default());
        let is_gmp = matches!(kind, "reached" | "missed");
        // Of several lines about one GMP in one program, the first is right.
        if facts.contains(&[kind, subject]) || is_gmp && gmps.contains(&subject) {
            continue;
        }
        facts.push([kind, subject]);
        if is_gmp {
            gmps.push(subject);
            say(subject);
            say(verdict);
        }
    }
    let list = |kind: &str| {
        let subjects: Vec<&str> =
            facts.iter().filter(|fact| fact[0] == kind).map(|fact| fact[1]).collect();
        (!subjects.is_empty()).then(|| subjects.join(", "))
    };
    let has = |kind: &str| list(kind).is_some();
    if !has("started") {
        say("nothing was replaced: bigmul never got into the program");
        say("a static or set-user-ID program takes no preload, nor does one for another CPU");
    } else if gmps.is_empty() && !has("called") {
        say("nothing was replaced: the program loaded no shared GMP");
        say("if it has GMP linked in, link it again with pkg-config --libs bigmul-gmp");
        if has("namespaces") {
            say("if it used dlmopen for GMP, that namespace took no preload and has gone unseen");
        }
    } else {
        match list("chosen") {
            Some(chosen) if has("reached") => say(format_args!("replaced: {chosen}")),
            None if has("reached") && !has("slower") => {
                say("nothing was replaced, as BIGMUL_REPLACE asks")
            }
            _ if gmps.is_empty() => {
                say("the program calls bigmul directly, and loaded no shared GMP")
            }
            _ => {}
        }
        if let Some(names) = list("unredirected").filter(|_| has("reached")) {
            say(format_args!("GMP's own calls could not be redirected for: {names}"));
        }
        if let Some(loops) = list("slower").filter(|_| has("reached")) {
            say(format_args!(
                "left to GMP, since this CPU is no x86-64 with AVX2 and ADX: {loops}"
            ));
        }
        match list("called") {
            Some(called) => say(format_args!("calls arrived for: {called}")),
            None => say("no calls arrived"),
        }
    }
}
