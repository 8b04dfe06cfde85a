//! The C in the README and the manual compiles, and its whole programs run.

use bigmul_c_tests::{Platform, announce, release_dir, root, run, scratch_dir};
use std::{fs, path::PathBuf};

fn pages() -> Vec<PathBuf> {
    let manual = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let manual = manual.filter(|path| path.extension().is_some_and(|e| e == "md"));
    manual.chain([root().join("README.md")]).collect()
}

fn c_blocks(page: &str) -> impl Iterator<Item = &str> {
    page.split("```c\n").skip(1).map(|rest| rest.split_once("```").expect("the block ends").0)
}

/// A block without `main` holds declarations, or else statements on the manual's usual variables.
fn fragment_sources(block: &str) -> [String; 2] {
    let headers = ["bigmul.h", "stdint.h", "stdio.h", "stdlib.h", "string.h"];
    let headers = headers.map(|name| format!("#include <{name}>\n")).concat();
    let variables = "bigmul_limb_t *rp, bigmul_limb_t *up, bigmul_limb_t *vp, size_t un, size_t vn";
    let function = format!("int snippet({variables}) {{ {{\n{block}}} return 0; }}\n");
    [format!("{headers}{block}"), format!("{headers}{function}")]
}

#[test]
fn every_c_block_compiles() {
    let (platform, dir) = (Platform::default(), scratch_dir("snippets"));
    let (source, program) = (dir.join("snippet.c"), dir.join("snippet"));
    fs::copy(release_dir().join("libbigmul.so"), dir.join("libbigmul.so.0")).unwrap();
    let has_gmp = platform.has_gmp();

    for page in pages() {
        for block in c_blocks(&fs::read_to_string(&page).unwrap()) {
            println!("{}:\n{block}", page.display());
            if block.contains("<gmp.h>") && !has_gmp {
                announce(&format!("Skipped a block of {} that needs GMP.", page.display()));
            } else if block.contains("int main(") {
                fs::write(&source, block).unwrap();
                let mut compiler = platform.c_compiler();
                compiler.arg(&source).arg(dir.join("libbigmul.so.0"));
                run(compiler.args(has_gmp.then_some("-lgmp")).arg("-o").arg(&program));
                run(platform.command(&program).env("LD_LIBRARY_PATH", &dir));
            } else {
                let compiles = |text: &String| {
                    fs::write(&source, text).unwrap();
                    let mut compiler = platform.c_compiler();
                    let output = compiler
                        .args(["-Wno-unused", "-Wno-unused-parameter", "-fsyntax-only"])
                        .arg(&source)
                        .output()
                        .unwrap();
                    print!("{}", String::from_utf8_lossy(&output.stderr));
                    output.status.success()
                };
                assert!(fragment_sources(block).iter().any(compiles), "in {}", page.display());
            }
        }
    }
}
