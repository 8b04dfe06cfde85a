//! The `BIGMUL_*` variables, each in a fresh process.

use crate::SHARED;

#[derive(Debug, PartialEq)]
struct Observed {
    /// `name=value` words from the harness.
    settings: String,
    complaints: String,
}

impl Observed {
    fn with(flag: &str, variables: &[(&str, &str)]) -> Self {
        let output = SHARED.command().arg(flag).envs(variables.iter().copied()).output().unwrap();
        assert!(output.status.success(), "{variables:?}: {output:?}");
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { settings: text(output.stdout), complaints: text(output.stderr) }
    }

    fn get(&self, name: &str) -> &str {
        let mut words = self.settings.split_whitespace().filter_map(|word| word.split_once('='));
        words.find(|word| word.0 == name).unwrap().1
    }
}

fn unset() -> Observed {
    Observed::with("--settings", &[])
}

fn accepted(variable: &str, value: &str) -> Observed {
    let observed = Observed::with("--settings", &[(variable, value)]);
    assert_eq!(observed.complaints, "", "{variable}={value}");
    observed
}

#[test]
fn the_defaults_are_the_best_backend_and_one_thread() {
    let observed = unset();
    assert_eq!(observed.get("isa"), SHARED.best_backend());
    assert_eq!(observed.get("threads_started"), "0");
    assert_eq!(observed.complaints, "");
}

#[test]
fn the_backends_are_those_that_the_cpu_has() {
    let mut expected = vec!["portable"];
    #[cfg(target_arch = "x86_64")]
    {
        use std::is_x86_feature_detected as has;
        expected.extend((has!("bmi2") && has!("adx")).then_some("adx"));
        expected.extend((has!("avx2") && has!("fma")).then_some("avx2"));
        expected.extend(has!("avx512ifma").then_some("avx512ifma"));
    }
    #[cfg(target_arch = "aarch64")]
    expected.push("neon");
    assert_eq!(SHARED.backends, expected);
}

#[test]
fn isa_only_caps_the_backend() {
    for name in ["portable", "adx", "avx2", "avx512ifma", "neon"] {
        let observed = accepted("BIGMUL_ISA", &format!("  {}\t", name.to_uppercase()));
        assert!(SHARED.backends.contains(&observed.get("isa")));
        assert_eq!(observed.get("isa") == name, SHARED.backends.contains(&name));
    }
}

#[test]
fn threads_start_workers() {
    assert_eq!(accepted("BIGMUL_THREADS", "1"), unset());
    assert_ne!(accepted("BIGMUL_THREADS", " 3 ").get("threads_started"), "0");
    let cores = std::thread::available_parallelism().unwrap().get();
    assert!(cores == 1 || accepted("BIGMUL_THREADS", "0").get("threads_started") != "0");
}

#[test]
fn the_memory_limit_takes_units() {
    let limit = |value| accepted("BIGMUL_MEMORY_LIMIT", value);
    assert_eq!(limit("0"), unset());
    for (bytes, spellings) in
        [(512_u64 << 20, ["512M", " 512m ", "524288K"]), (2 << 30, ["2G", "2GiB", "2gib"])]
    {
        let plain = accepted("BIGMUL_MEMORY_LIMIT", &bytes.to_string());
        assert_eq!(plain.get("status"), "0");
        assert!(plain.get("working_memory").parse::<u64>().unwrap() <= bytes);
        assert_ne!(plain, unset());
        for spelling in spellings {
            assert_eq!(limit(spelling), plain, "{spelling}");
        }
    }
}

#[test]
fn values_are_understood_as_people_type_them() {
    for (variable, plain, spellings) in [
        ("BIGMUL_MEMORY_LIMIT", "1536M", &["1.5G", "\"1,5 gb\"", "1536Mi"][..]),
        ("BIGMUL_MEMORY_LIMIT", "0", &["none", "Unlimited", "off"]),
        ("BIGMUL_THREADS", "0", &["auto", "'ALL'"]),
        ("BIGMUL_THREADS", "1", &["off", "default", "1 thread"]),
        ("BIGMUL_ISA", "avx512ifma", &["avx512", "AVX-512", "avx512_ifma"]),
        ("BIGMUL_ISA", "avx2", &["“AVX 2”"]),
        ("BIGMUL_ISA", "portable", &["none"]),
        ("BIGMUL_ISA", "", &["auto", "\"\""]),
    ] {
        let plain = accepted(variable, plain);
        for spelling in spellings {
            assert_eq!(accepted(variable, spelling), plain, "{variable}={spelling}");
        }
    }
}

#[test]
fn a_long_or_broken_value_still_gets_one_whole_line() {
    let line = Observed::with("--settings", &[("BIGMUL_ISA", &"é\n\x1b".repeat(400))]).complaints;
    assert!(
        line.lines().count() == 1 && !line.contains('\x1b') && line.ends_with("neon\n"),
        "{line}"
    );
}

#[test]
fn an_empty_value_is_unset() {
    for variable in ["BIGMUL_ISA", "BIGMUL_THREADS", "BIGMUL_MEMORY_LIMIT"] {
        assert_eq!(accepted(variable, ""), unset());
        assert_eq!(accepted(variable, "  "), unset());
    }
}

#[test]
fn a_bad_value_gets_one_line_and_the_default() {
    let default = unset().settings;
    for (variable, hint, values) in [
        ("BIGMUL_ISA", "avx512ifma", ["sse2", "avx", "avx2 adx", "é"]),
        ("BIGMUL_THREADS", "number", ["two", "-1", "2.5", "99999999999999999999999"]),
        ("BIGMUL_MEMORY_LIMIT", "512M", ["lots", "-1G", "2X", "99999999999999G"]),
    ] {
        for value in values {
            let Observed { settings, complaints } =
                Observed::with("--settings", &[(variable, value)]);
            assert_eq!(settings, default, "{variable}={value}");
            assert_eq!(complaints.lines().count(), 1, "{variable}={value}: {complaints}");
            assert!(complaints.contains(&format!("{variable}={value}")), "{complaints}");
            assert!(complaints.contains(hint), "{complaints}");
        }
    }
}

#[test]
fn a_call_wins_over_the_environment() {
    let variables = [("BIGMUL_THREADS", "4"), ("BIGMUL_MEMORY_LIMIT", "512M")];
    assert_eq!(Observed::with("--overridden-settings", &variables), unset());
}
