"""Timed gmpy2 operations, for compare.py. The best of three calls counts."""

import hashlib
import sys
import time
from collections.abc import Callable

import gmpy2

RANDOM = gmpy2.random_state(1)


def number(digits: int) -> "gmpy2.mpz":
    return gmpy2.mpz_random(RANDOM, gmpy2.mpz(10) ** digits)


# Each case is a title, an operation and the digits of its operands.
WORKLOADS = {
    "factorial": [("(1.5e6)!", lambda: gmpy2.fac(1_500_000), [])],
    "divmod": [
        ("divmod, 1e6 by 5e5 digits", divmod, [1_000_000, 500_000]),
        ("divmod, 2e6 by 1e6 digits", divmod, [2_000_000, 1_000_000]),
    ],
    "isqrt": [
        ("isqrt of 1e6 digits", gmpy2.isqrt, [1_000_000]),
        ("isqrt of 2e6 digits", gmpy2.isqrt, [2_000_000]),
    ],
    "gcdext": [("extended gcd, 1e6 digits", gmpy2.gcdext, [1_000_000, 1_000_000])],
    "decimal": [("to decimal, 1e6 digits", str, [1_000_000])],
}


def measure(title: str, operation: Callable[..., object], lengths: list[int]) -> None:
    operands = [number(digits) for digits in lengths]
    times = []
    for _ in range(3):
        start = time.perf_counter()
        result = operation(*operands)
        times.append(time.perf_counter() - start)
    parts = result if isinstance(result, tuple) else [result]
    data = b"".join(part.encode() if isinstance(part, str) else gmpy2.to_binary(part) for part in parts)
    print(f"gmpy2: {title} | {min(times)} | {hashlib.sha256(data).hexdigest()}")


if __name__ == "__main__":
    for case in WORKLOADS[sys.argv[1]]:
        measure(*case)
