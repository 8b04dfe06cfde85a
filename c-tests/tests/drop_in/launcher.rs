//! `bigmul-run` itself: the program starts and ends as it would have without it.

use crate::support::*;
use bigmul_c_tests::{release_dir, run};
use std::{
    fs,
    io::{BufRead, BufReader, Lines},
    os::unix::process::{CommandExt, ExitStatusExt},
    path::{Path, PathBuf},
    process::{Child, ChildStdout, Command, Stdio},
    sync::OnceLock,
};

const MODES: [&[&str]; 2] = [&[], &["--check"]];

fn launcher() -> PathBuf {
    prefix().join("bin/bigmul-run")
}

fn process_state() -> &'static Path {
    static PROGRAM: OnceLock<PathBuf> = OnceLock::new();
    PROGRAM.get_or_init(|| build("process_state.c", "process-state", &[""; 0]))
}

#[test]
fn it_passes_arguments_on_and_explains_its_own_errors() {
    let launch = |arguments: &[&str]| {
        let mut launcher = command(launcher());
        let output = launcher.env("LD_PRELOAD", "libm.so.6").args(arguments).output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        (output.status.code().unwrap(), text)
    };
    let script = r#"printf '[%s]' "${LD_PRELOAD%%:*}" "$@"; exit 7"#;
    assert_eq!(
        launch(&["--", "sh", "-c", script, "sh", "a b", ""]),
        (7, "[libm.so.6][a b][]".into())
    );
    for (arguments, status, words) in [
        (&["--help"][..], 0, "Usage: bigmul-run"),
        (&["--version"], 0, env!("CARGO_PKG_VERSION")),
        (&[], 125, "no program"),
        (&["--fast", "true"], 125, "unknown option '--fast'"),
        (&["./no-such-program"], 127, "no-such-program"),
        (&["/dev/null"], 126, "/dev/null: Permission denied"),
        (&["--check"], 125, "no program"),
        (&["--check", "./no-such-program"], 127, "no-such-program"),
        (&["--check", "--", "sh", "-c", "exit 7"], 7, "loaded no shared GMP"),
    ] {
        let (actual, text) = launch(arguments);
        assert!(actual == status && text.contains(words), "{arguments:?}: {actual}, {text}");
    }
}

#[test]
fn the_environment_the_signals_and_the_descriptors_pass_whole() {
    let state = |launching: Option<&[&str]>| {
        let mut start = Command::new(process_state());
        start.arg("start");
        if let Some(options) = launching {
            start.arg(launcher()).args(options);
        }
        let output = start.arg(process_state()).arg("show").output().unwrap();
        assert!(output.status.success(), "{output:?}");
        let ours = ["LD_PRELOAD=", "LD_LIBRARY_PATH=", "ASAN_OPTIONS=", "BIGMUL_RUN_FINDINGS="];
        let lines = output.stdout.split(|&byte| byte == b'\n');
        let lines = lines.map(|line| line.escape_ascii().to_string());
        lines.filter(|line| !ours.iter().any(|name| line.starts_with(name))).collect::<Vec<_>>()
    };
    assert!(state(None).contains(&"app.digits=50".into()));
    for options in MODES {
        assert_eq!(state(Some(options)), state(None));
    }
}

fn listening(options: &[&str], temporary: &Path) -> (Child, Lines<BufReader<ChildStdout>>) {
    let mut command = launched(options, process_state());
    command.arg("listen").env("TMPDIR", temporary).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.process_group(0).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(lines.next().unwrap().unwrap(), "ready");
    (child, lines)
}

#[test]
fn each_signal_reaches_the_program_once_and_its_status_comes_back() {
    for options in MODES {
        let temporary = empty_dir("signalled");
        let (child, mut lines) = listening(options, &temporary);
        // SIGHUP, SIGINT, SIGQUIT, SIGUSR1, SIGALRM, SIGWINCH, a real-time one, and SIGTERM. A minus
        // sends one to the whole group.
        for signal in [1, -2, 3, -10, 14, 28, -40, 41, 15_i32] {
            let target = signal.signum() * child.id() as i32;
            run(Command::new("sh").args(["-c", &format!("kill -{} {target}", signal.abs())]));
            assert_eq!(lines.next().unwrap().unwrap(), signal.abs().to_string());
        }
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(3));
        assert_eq!(output.stderr.is_empty(), options.is_empty());
        assert_eq!(files_under(&temporary), [""; 0]);
    }
}

#[test]
fn the_launcher_and_the_program_die_together() {
    for options in MODES {
        let output = launched(options, "sh").args(["-c", "kill -TERM $$"]).output().unwrap();
        assert_eq!(output.status.signal(), Some(15));
        assert_eq!(output.stderr.is_empty(), options.is_empty());

        let (mut child, mut lines) = listening(options, &empty_dir("killed"));
        child.kill().unwrap();
        child.wait().unwrap();
        // The program would have said that it gave up waiting.
        assert!(lines.next().is_none());
    }
}

#[test]
fn it_finds_the_library_in_a_checkout_and_as_a_copy_and_says_if_it_cannot() {
    let dir = empty_dir("copied-launcher");
    fs::create_dir(dir.join("bin")).unwrap();
    run(Command::new("cp").arg("-L").arg(launcher()).arg(dir.join("bin")));
    let copy = dir.join("bin/bigmul-run");
    let output = Command::new(&copy).arg("true").output().unwrap();
    assert_eq!(output.status.code(), Some(125));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot read the library"));

    std::os::unix::fs::symlink(prefix().join("lib"), dir.join("lib")).unwrap();
    for launcher in [copy, release_dir().join("bigmul-run")] {
        let maps = run(Command::new(launcher).args(["cat", "/proc/self/maps"]));
        assert!(maps.contains("libbigmul_gmp.so"), "{maps}");
    }
}
