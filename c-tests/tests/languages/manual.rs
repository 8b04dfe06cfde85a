//! The C++ and Python programs in `docs/languages.md` print what the page says.

use crate::run_cxx;
use bigmul_c_tests::{announce, release_dir, root, run, scratch_dir};
use std::{fs, path::PathBuf, process::Command};

/// Saves the page's program in this language. Returns it with the output that follows it there.
fn program(language: &str, file: &str) -> (PathBuf, String) {
    let page = fs::read_to_string(root().join("docs/languages.md")).unwrap();
    let (_, rest) = page.split_once(&format!("```{language}\n")).expect("the page has a program");
    let (code, rest) = rest.split_once("```").expect("the program ends");
    let (_, rest) = rest.split_once("```text\n").expect("its output follows");
    let path = scratch_dir("languages-manual").join(file);
    fs::write(&path, code).unwrap();
    (path, rest.split_once("```").expect("the output ends").0.into())
}

#[test]
fn the_cxx_example_runs() {
    let (source, output) = program("cpp", "example.cpp");
    assert_eq!(run_cxx("cxx-example", &source, &[]), output);
}

#[test]
fn the_ctypes_recipe_runs_and_agrees_with_python() {
    if Command::new("python3").arg("--version").output().is_err() {
        return announce("Skipped the ctypes recipe, since python3 was not found.");
    }
    let (recipe, output) = program("python", "bigmul.py");
    let python = || {
        let mut python = Command::new("python3");
        python.env("LIBBIGMUL", release_dir().join("libbigmul.so"));
        python.env("PYTHONPATH", recipe.parent().unwrap()).arg("-B");
        python
    };
    assert_eq!(run(python().arg(&recipe)), output);
    assert_eq!(run(python().arg(root().join("c-tests/c/languages/recipe.py"))), "passed\n");
}
