"""Times unmodified GMP programs with and without the preload, and checks that their results agree."""

import argparse
import importlib.util
import itertools
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
GMPY2_WORKLOADS = ["product", "divmod", "isqrt", "decimal", "parse", "gcd", "powmod", "factorial", "gcdext"]
# Each has its source, its libraries before GMP, and Debian's package.
C_WORKLOADS: dict[str, tuple[str, list[str], str]] = {
    "mpq": ("elimination.c", [], "libgmp-dev"),
    "rows": ("rows.c", [], "libgmp-dev"),
    "mpfr": ("mpfr_everyday.c", ["-lmpfr"], "libmpfr-dev"),
    "mpfr-pi": ("mpfr_pi.c", ["-lmpfr"], "libmpfr-dev"),
    "ecm": ("ecm_stage_1.c", ["-lecm"], "libecm-dev"),
}
WORKLOADS = [*GMPY2_WORKLOADS, *C_WORKLOADS, "gp-pi", "php", "symbolic", "sweep"]
# The sweep, and its short end alone, each with its own options.
SWEEPS = {"sweep": [], "small": ["--longest", "8"]}
CHOICES = [*WORKLOADS, "small"]


class Unavailable(Exception):
    """A workload cannot run here, or went wrong."""


def compile_c(source: Path, libraries: list[str], packages: str, build_dir: Path) -> list[str]:
    build_dir.mkdir(parents=True, exist_ok=True)
    program = str(build_dir.resolve() / source.stem)
    flags = ["-O2", "-Wall", "-Wextra", "-Werror", str(source), "-o", program]
    if subprocess.run([*shlex.split(os.environ.get("CC", "cc")), *flags, *libraries]).returncode:
        raise Unavailable(f"needs {packages}")
    return [program]


def relinked_gmp(build_dir: Path) -> list[str]:
    """The installed GMP's archive as a library that binds its own calls, as Ubuntu's does."""
    flags = ["-shared", "-fPIC", "-Wl,-Bsymbolic,--wrap=stdin,--wrap=stdout,--wrap=stderr"]
    flags += ["-Wl,--whole-archive", "-l:libgmp.a", "-Wl,--no-whole-archive"]
    return compile_c(HERE.parents[1] / "c-tests/c/drop_in/standard_streams.c", flags, "libgmp-dev", build_dir)


def command_for(workload: str, build_dir: Path) -> list[str]:
    if workload == "gp-pi":
        if not shutil.which("gp"):
            raise Unavailable("needs pari-gp")
        return ["gp", "-q", "-f", "-s", "512M", "-D", "nbthreads=1", str(HERE / "pi.gp")]
    if workload in C_WORKLOADS:
        source, libraries, package = C_WORKLOADS[workload]
        return compile_c(HERE / source, [*libraries, "-lgmp"], package, build_dir)
    if workload == "php":
        if not shutil.which("php"):
            raise Unavailable("needs php-cli and php-gmp")
        return ["php", str(HERE / "power.php")]
    if workload == "symbolic":
        return compile_c(HERE / "long_mpz.c", relinked_gmp(build_dir), "libgmp-dev", build_dir)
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
    scale, unit = (1e9, "ns") if seconds < 1e-6 else (1e6, "us") if seconds < 1e-3 else (1e3, "ms")
    return f"{seconds * scale:.1f} {unit}"


def compare(command: list[str], library: Path, rounds: int) -> None:
    runs = [run(command, preload) for _ in range(rounds) for preload in ("", str(library))]
    rows = []
    for samples in zip(*runs):
        titles, times, digests = zip(*samples)
        if len(set(digests)) > 1:
            raise Unavailable(f"THE RESULTS DIFFER for {titles[0]}")
        rows.append((titles[0], min(times[0::2]), min(times[1::2])))
    # Lines with the same title are a series of sizes, and share a row of speeds.
    for title, group in itertools.groupby(rows, key=lambda row: row[0]):
        _, alone, preloaded = zip(*group)
        speeds = "".join(f"{one / other:>8.2f}" for one, other in zip(alone, preloaded))
        durations = f"{duration(alone[0]):>11}{duration(preloaded[0]):>11}" if len(alone) == 1 else ""
        print(f"{title:<46}{durations}{speeds} x", flush=True)


def sweep(arguments: list[str], library: Path, build_dir: Path) -> None:
    """It loads both sides itself, and lists the cases in which the preload loses."""
    side = compile_c(HERE / "sweep/side.c", ["-shared", "-fPIC", "-lgmp"], "libgmp-dev", build_dir / "sweep")
    program = compile_c(HERE / "sweep/main.c", ["-ldl"], "the GNU C library", build_dir / "sweep")
    if status := subprocess.run([*program, *side, str(library), *arguments]).returncode:
        raise Unavailable(f"failed with status {status}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workloads", nargs="*", metavar="WORKLOAD", help=f"{', '.join(CHOICES)}; all by default")
    parser.add_argument("--rounds", type=int, default=3, help="runs of each side, of which the best counts (3)")
    parser.add_argument("--sweep", nargs=argparse.REMAINDER, default=[], help="the sweep's options and functions")
    parser.add_argument("--library", type=Path, required=True, help="libbigmul_gmp.so")
    parser.add_argument("--build-dir", type=Path, required=True, help="where the C programs go")
    options = parser.parse_args()
    if unknown := set(options.workloads) - set(CHOICES):
        parser.error(f"no workload is called {min(unknown)}; choose from {', '.join(CHOICES)}")
    if options.rounds < 1:
        parser.error("--rounds must be at least 1")
    if not options.library.is_file():
        parser.error(f"{options.library} does not exist")

    workloads = options.workloads or (["sweep"] if options.sweep else WORKLOADS)
    if set(workloads) - set(SWEEPS):
        print(f"{'':<46}{'GMP':>11}{'bigmul':>11}{'speed':>10}", flush=True)
    library, status = options.library.resolve(), 0
    for workload in workloads:
        try:
            if workload in SWEEPS:
                sweep([*SWEEPS[workload], *options.sweep], library, options.build_dir)
            else:
                compare(command_for(workload, options.build_dir), library, options.rounds)
        except Unavailable as reason:
            print(f"{workload}: {reason}", file=sys.stderr)
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
