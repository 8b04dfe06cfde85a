"""Timed gmpy2 operations, for compare.py. Each is repeated for a while, and its best time counts."""

import hashlib
import sys
import time
from collections.abc import Callable

import gmpy2

RANDOM = gmpy2.random_state(1)
SECONDS_EACH = 0.08


def digits(count: int) -> "gmpy2.mpz":
    least = gmpy2.mpz(10) ** (count - 1)
    return least + gmpy2.mpz_random(RANDOM, 9 * least)


def odd_bits(count: int) -> "gmpy2.mpz":
    return gmpy2.mpz_urandomb(RANDOM, count).bit_set(0).bit_set(count - 1)


def in_digits(name: str, operation: Callable[..., object], operands: Callable[[int], list], powers: list[int]) -> list:
    return [(f"{name} 1e{power} digits", operation, lambda count=10**power: operands(count)) for power in powers]


POWERS = [3, 4, 5, 6]
# Each case is a title, an operation and what makes its operands.
WORKLOADS = {
    "product": in_digits("product of", gmpy2.mul, lambda count: [digits(count), digits(count)], POWERS),
    "divmod": in_digits("divmod by", divmod, lambda count: [digits(2 * count), digits(count)], POWERS),
    "isqrt": in_digits("isqrt of", gmpy2.isqrt, lambda count: [digits(count)], POWERS),
    "decimal": in_digits("to decimal,", str, lambda count: [digits(count)], POWERS),
    "parse": in_digits("from decimal,", gmpy2.mpz, lambda count: [str(digits(count))], POWERS),
    "gcd": in_digits("gcd of", gmpy2.gcd, lambda count: [digits(count), digits(count)], POWERS),
    "powmod": [
        (f"powmod, {bits} bits", gmpy2.powmod, lambda bits=bits: [odd_bits(bits - 1), odd_bits(bits), odd_bits(bits)])
        for bits in [256, 1024, 2048, 4096]
    ],
    "factorial": [("(1.5e6)!", gmpy2.fac, lambda: [1_500_000])],
    "gcdext": in_digits("extended gcd of", gmpy2.gcdext, lambda count: [digits(count), digits(count)], [6]),
}


def measure(title: str, operation: Callable[..., object], make_operands: Callable[[], list]) -> None:
    operands = make_operands()
    # A turn lasts long enough for the clock.
    calls, times, deadline = 1, [], time.perf_counter() + SECONDS_EACH
    while time.perf_counter() < deadline or (len(times) < 2 and sum(times) < 0.2):
        start = time.perf_counter()
        for _ in range(calls):
            result = operation(*operands)
        elapsed = time.perf_counter() - start
        times.append(elapsed / calls)
        if elapsed < 2e-4:
            calls *= 2
    parts = result if isinstance(result, tuple) else [result]
    data = b"".join(part.encode() if isinstance(part, str) else gmpy2.to_binary(part) for part in parts)
    print(f"gmpy2: {title} | {min(times)} | {hashlib.sha256(data).hexdigest()}")


if __name__ == "__main__":
    for case in WORKLOADS[sys.argv[1]]:
        measure(*case)
