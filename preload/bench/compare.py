"""Times unmodified GMP programs with and without the preload, and checks that their results agree."""

import argparse
import importlib.util
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
GMPY2_WORKLOADS = ["factorial", "divmod", "isqrt", "gcdext", "decimal"]
WORKLOADS = ["gp-pi", "mpfr-pi", *GMPY2_WORKLOADS, "small"]


class Unavailable(Exception):
    """A workload cannot run here, or went wrong."""


def compile_c(name: str, libraries: list[str], packages: str, build_dir: Path) -> list[str]:
    build_dir.mkdir(parents=True, exist_ok=True)
    program = str(build_dir.resolve() / name)
    flags = ["-O2", "-Wall", "-Wextra", "-Werror", str(HERE / f"{name}.c"), "-o", program]
    if subprocess.run([*shlex.split(os.environ.get("CC", "cc")), *flags, *libraries]).returncode:
        raise Unavailable(f"needs {packages}")
    return [program]


def command_for(workload: str, build_dir: Path) -> list[str]:
    if workload == "gp-pi":
        if not shutil.which("gp"):
            raise Unavailable("needs pari-gp")
        return ["gp", "-q", "-f", "-s", "512M", "-D", "nbthreads=1", str(HERE / "pi.gp")]
    if workload == "mpfr-pi":
        return compile_c("mpfr_pi", ["-lmpfr", "-lgmp"], "libmpfr-dev", build_dir)
    if workload == "small":
        return compile_c("small_mpz", ["-lgmp"], "libgmp-dev", build_dir)
    if not importlib.util.find_spec("gmpy2"):
        raise Unavailable(f"needs gmpy2 for {sys.executable} (python3-gmpy2)")
    return [sys.executable, str(HERE / "gmpy2_workloads.py"), workload]


def run(command: list[str], preload: str) -> list[tuple[str, float, str]]:
    """Every workload prints lines of `title | seconds | digest of the result`."""
    # The loader splits LD_PRELOAD at spaces, but not its search path.
    directory, name = os.path.split(preload)
    search_path = ":".join(filter(None, [directory, os.environ.get("LD_LIBRARY_PATH")]))
    environment = {**os.environ, "LD_PRELOAD": name, "LD_LIBRARY_PATH": search_path}
    done = subprocess.run(command, env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True)
    if done.returncode or not done.stdout:
        raise Unavailable(f"{shlex.join(command)} failed with status {done.returncode}")
    lines = (line.split(" | ") for line in done.stdout.splitlines())
    return [(title, float(seconds), digest) for title, seconds, digest in lines]


def duration(seconds: float) -> str:
    return f"{seconds * 1e9:.1f} ns" if seconds < 1e-6 else f"{seconds * 1e3:.1f} ms"


def compare(command: list[str], library: Path, rounds: int) -> None:
    runs = [run(command, preload) for _ in range(rounds) for preload in ("", str(library))]
    for samples in zip(*runs):
        titles, times, digests = zip(*samples)
        if len(set(digests)) > 1:
            raise Unavailable(f"THE RESULTS DIFFER for {titles[0]}")
        alone, preloaded = min(times[0::2]), min(times[1::2])
        print(f"{titles[0]:<46}{duration(alone):>11}{duration(preloaded):>11}{alone / preloaded:>8.2f} x", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workloads", nargs="*", metavar="WORKLOAD", help=f"{', '.join(WORKLOADS)}; all by default")
    parser.add_argument("--rounds", type=int, default=3, help="runs of each side, of which the best counts (3)")
    parser.add_argument("--library", type=Path, required=True, help="libbigmul_gmp.so")
    parser.add_argument("--build-dir", type=Path, required=True, help="where the C programs go")
    options = parser.parse_args()
    if unknown := set(options.workloads) - set(WORKLOADS):
        parser.error(f"no workload is called {min(unknown)}; choose from {', '.join(WORKLOADS)}")
    if options.rounds < 1:
        parser.error("--rounds must be at least 1")
    if not options.library.is_file():
        parser.error(f"{options.library} does not exist")

    print(f"{'':<46}{'GMP':>11}{'bigmul':>11}{'speed':>10}", flush=True)
    status = 0
    for workload in options.workloads or WORKLOADS:
        try:
            compare(command_for(workload, options.build_dir), options.library.resolve(), options.rounds)
        except Unavailable as reason:
            print(f"{workload}: {reason}", file=sys.stderr)
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
