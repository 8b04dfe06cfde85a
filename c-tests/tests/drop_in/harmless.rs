//! What a call takes from its host: stack, address space, system calls, `errno` and libraries.

use crate::support::*;
use bigmul_c_tests::{release_dir, root, run};
use std::{collections::BTreeSet, fs, process::Command};

type Variables<'a> = &'a [(&'a str, &'a str)];

const MOST_EXTRA_STACK: usize = 24 << 10;

#[test]
fn an_mpz_call_takes_little_more_stack_than_on_gmp_alone() {
    if !has_gmp() {
        return;
    }
    // Binding a symbol lazily takes stack too, and would hide some of ours.
    let program = build("painted_stack.c", "painted", &["-Wl,-z,now", "-pthread", "-lgmp"]);
    let tuning = root().join("src/tuning/version-1.tuning");
    let runs: [(&[&str], &[Variables]); 3] = [
        (
            &["1", "8000", "6"],
            &[&[], &[("BIGMUL_ISA", "avx2")], &[("BIGMUL_MEMORY_LIMIT", "100K")]],
        ),
        (
            &["1", "6000", "2"],
            &[
                &[("BIGMUL_ISA", "adx")],
                &[("BIGMUL_ISA", "portable")],
                &[("BIGMUL_TUNING", tuning.to_str().unwrap()), ("BIGMUL_THREADS", "0")],
            ],
        ),
        (&["40000", "40000", "1"], &[&[("BIGMUL_THREADS", "2")]]),
    ];
    for (lengths, environments) in runs {
        let measure = |command: &mut Command| {
            let table = run(command.args(lengths).env("LD_BIND_NOW", "1"));
            let rows = table.lines().map(|row| row.split_once(": ").unwrap());
            rows.map(|(call, bytes)| (call.into(), bytes.parse().unwrap())).collect()
        };
        let alone: Vec<(String, usize)> = measure(&mut Command::new(&program));
        for variables in environments {
            let ours = measure(preloaded(&program).envs(variables.iter().copied()));
            assert!(ours.len() == alone.len() && ours != alone);
            for ((call, gmps), (_, ours)) in alone.iter().zip(ours) {
                assert!(
                    ours <= gmps + MOST_EXTRA_STACK,
                    "{call}, {variables:?}: {ours}, not {gmps}"
                );
            }
        }
    }
}

#[test]
fn what_finishes_under_a_tight_cap_on_gmp_alone_still_does() {
    if has_gmp() {
        let program = build("capped_host.c", "capped", &["-lgmp"]);
        let [alone, ours] = [Command::new(&program), preloaded(&program)].map(|mut command| {
            run(command.arg("3000")).lines().map(String::from).collect::<BTreeSet<_>>()
        });
        assert!(alone.len() > 100);
        assert_eq!(alone.difference(&ours).collect::<Vec<_>>(), [""; 0]);
    }
}

/// The system calls in those rows of the manual's table that start with one of `cases`.
fn listed_system_calls(cases: &[&str]) -> String {
    let manual = fs::read_to_string(root().join("docs/drop-in.md")).unwrap();
    let calls = |case: &&str| {
        let row = manual.lines().find(|row| row.starts_with(&format!("| {case}"))).unwrap();
        let names = row.split('|').nth(2).unwrap().split('`').skip(1).step_by(2);
        names.map(|name| format!("SYS_{name}"))
    };
    cases.iter().flat_map(calls).collect::<Vec<_>>().join(",")
}

#[test]
fn only_the_listed_system_calls_are_made_and_errno_stays() {
    if !has_gmp() {
        return;
    }
    let cases: [(&[&str], Variables); 6] = [
        (&[], &[]),
        (&[], &[("BIGMUL_REPLACE", "mul"), ("BIGMUL_ALGORITHM", "ntt")]),
        (&["A warning"], &[("BIGMUL_MEMORY_LIMIT", "1"), ("BIGMUL_ISA", "?")]),
        (&["A warning", "`BIGMUL_TUNING`"], &[("BIGMUL_TUNING", "/nonexistent")]),
        (&["`BIGMUL_STATS`"], &[("BIGMUL_STATS", "1")]),
        (&["Several threads", "`BIGMUL_TUNING`"], &[("BIGMUL_THREADS", "0")]),
    ];
    for (index, (rows, variables)) in cases.into_iter().enumerate() {
        let (cap, for_cap) = match index % 2 {
            0 => ("", &[][..]),
            _ => ("ulimit -v 4000000; ", &["The same under"][..]),
        };
        let allowed = listed_system_calls(&[&["Working memory"], for_cap, rows].concat());
        let flags = [&format!("-DALLOWED={allowed}"), "-lgmp"];
        let program = build("sandboxed_host.c", &format!("sandboxed-{index}"), &flags);
        // Every write to this standard error fails.
        let mut shell = preloaded("sh");
        shell.args(["-c", &format!("{cap}exec \"$0\" 2>/dev/full")]).arg(program);
        run(shell.envs(variables.iter().copied()));
    }
}

#[test]
fn nothing_but_the_c_library_is_needed() {
    // Before glibc 2.34, threads and `dlsym` had files of their own.
    let parts_of_glibc = ["[libc.so", "[ld-linux", "[libpthread.so", "[libdl.so"];
    for file in ["libbigmul.so", "libbigmul_gmp.so", "bigmul-run"] {
        let section = run(Command::new("readelf").arg("--dynamic").arg(release_dir().join(file)));
        let mut needed = section.lines().filter(|line| line.contains("(NEEDED)"));
        assert!(section.contains(parts_of_glibc[0]));
        assert!(
            needed.all(|line| parts_of_glibc.iter().any(|part| line.contains(part))),
            "{section}"
        );
    }
    let maps = run(launched(&[], "cat").arg("/proc/self/maps"));
    assert!(maps.contains("libbigmul_gmp") && !maps.contains("libgcc"), "{maps}");
}
