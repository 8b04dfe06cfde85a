//! `BIGMUL_TUNING`, in fresh processes.

use crate::SHARED;
use bigmul_c_tests::{Selection, root, run, scratch_dir};
use std::{fs, path::PathBuf};

fn file(name: &str, text: &str) -> PathBuf {
    let path = scratch_dir(&format!("tuning {name}")).join("my.tuning");
    fs::write(&path, text).unwrap();
    path
}

/// The settings that the harness finds, and what the library says.
fn observe(path: &PathBuf) -> (String, String) {
    let output = SHARED.command().arg("--settings").env("BIGMUL_TUNING", path).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

const EARLY_NTT: &str = "bigmul tuning 1\ncomplex_fft = never\nntt = 1000\ncyclic_split = 12\n";

#[test]
fn a_file_changes_the_method_and_not_the_next_sizes() {
    let (builtin, silence) = observe(&PathBuf::new());
    let (tuned, complaints) =
        observe(&file("early", &format!("\u{feff}{}", EARLY_NTT.replace('\n', "\r\n"))));
    assert_eq!((silence.as_str(), complaints.as_str()), ("", ""));
    assert!(builtin.contains("algorithm=complex-fft "), "{builtin}");
    assert_eq!(tuned, builtin.replace("algorithm=complex-fft ", "algorithm=ntt "));
}

#[test]
fn a_faulty_file_gets_one_line_and_the_builtin_table() {
    let builtin = observe(&PathBuf::new()).0;
    for (path, cause) in [
        (file("range", &format!("{EARLY_NTT}karatsuba = 2\n")), "my.tuning:5: karatsuba takes 11"),
        (file("other", &format!("{EARLY_NTT}backend = sparc\n")), "my.tuning:5: the file is for"),
        (file("long", &EARLY_NTT.repeat(9999)), "my.tuning: longer than"),
        (file("missing", "").with_extension("absent"), "my.absent: no such file"),
    ] {
        let (settings, complaints) = observe(&path);
        assert_eq!((settings, complaints.lines().count()), (builtin.clone(), 1), "{complaints}");
        assert!(complaints.contains(cause), "{complaints}");
    }
}

#[test]
fn an_unknown_key_gets_one_line_and_the_rest_applies() {
    let (settings, complaints) =
        observe(&file("unknown", &format!("{EARLY_NTT}toom9 = 1\nx = 2\n")));
    assert!(settings.contains("algorithm=ntt ") && complaints.lines().count() == 1, "{complaints}");
}

/// That file has most thresholds at their lowest.
#[test]
fn extreme_thresholds_keep_every_promise() {
    let text = fs::read_to_string(root().join("src/tuning/version-1.tuning")).unwrap();
    let path = file("extreme", &text.replace("backend = portable", ""));
    for suite in [
        "every_kernel/every_small_product_and_square",
        "overlaps",
        "product_windows",
        "random_mix",
        "secrets",
        "small_stack",
    ] {
        let quick = Selection { quick: true, ..Selection::default() };
        run(SHARED.suite(suite, SHARED.best_backend(), &quick).env("BIGMUL_TUNING", &path));
    }
}
