"""Compares the manual's ctypes recipe, saved as bigmul.py, with Python's own integers."""

import random
import sys

import bigmul

if hasattr(sys, "set_int_max_str_digits"):
    sys.set_int_max_str_digits(0)

generator = random.Random(1)
numbers: list[int] = [0, 1, 2**64 - 1, 2**64, 10**40]
numbers += [generator.getrandbits(bits) for bits in (63, 500, 9000, 100_000)]
numbers += [-number for number in numbers]

for u in numbers:
    assert bigmul.to_text(u) == str(u)
    assert bigmul.to_text(u, 16) == format(u, "x")
    for v in numbers:
        assert bigmul.mul(u, v) == u * v

for base in (0, 1, 37, -10, 2**32 + 10):
    try:
        bigmul.to_text(5, base)
    except ValueError:
        continue
    raise AssertionError(f"base {base} was accepted")

print("passed")
