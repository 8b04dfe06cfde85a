#include "operands.h"

#include <stdlib.h>
#include <string.h>

static _Thread_local uint64_t random_state;

void seed_random(uint64_t seed) {
    random_state = seed;
    random_state = random_word();
}

/* SplitMix64 (Steele, Lea and Flood). */
uint64_t random_word(void) {
    uint64_t z = random_state += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
}

size_t random_between(size_t least, size_t most) {
    return least + random_word() % (most - least + 1);
}

size_t random_size(size_t most) {
    size_t top = most >> random_between(0, 63 - __builtin_clzll(most));
    return random_between(top / 2 + 1, top);
}

kind random_kind(void) {
    return (kind)random_between(0, KINDS - 1);
}

const char *kind_name(kind k) {
    static const char *const names[KINDS] = {
        [RANDOM] = "random",
        [ZERO] = "zero",
        [ONE] = "one",
        [ALL_ONES] = "all ones",
        [TOP_BIT] = "top bit",
        [SINGLE_BIT] = "single bit",
        [SPARSE] = "sparse",
        [LOW_HALF_ZERO] = "low half zero",
        [HIGH_HALF_ZERO] = "high half zero",
        [LOW_HALF_ONES] = "low half ones",
        [MIDDLE_THIRD_ZERO] = "middle third zero",
        [MIDDLE_THIRD_ONLY] = "middle third only",
        [EQUAL_HALVES] = "equal halves",
        [EDGE_LIMBS] = "edge limbs",
        [LONG_RUNS] = "long runs",
        [DIGITS_8000] = "digits 8000",
        [DIGITS_7FFF] = "digits 7fff",
        [DIGITS_8000_7FFF] = "digits 8000 7fff",
        [DIGITS_FFFF_0000] = "digits ffff 0000",
    };
    return names[k];
}

void fill_with(limb *p, size_t n, limb value) {
    for (size_t i = 0; i < n; i++) p[i] = value;
}

bool is_filled_with(const limb *p, size_t n, limb value) {
    for (size_t i = 0; i < n; i++)
        if (p[i] != value) return false;
    return true;
}

void fill_digits(limb *p, size_t n, unsigned bits, limb even, limb odd) {
    fill_with(p, n, 0);
    for (size_t digit = 0, at = 0; at < 64 * n; digit++, at += bits) {
        unsigned __int128 shifted = (unsigned __int128)(digit % 2 ? odd : even) << at % 64;
        p[at / 64] |= (limb)shifted;
        if (at / 64 + 1 < n) p[at / 64 + 1] |= (limb)(shifted >> 64);
    }
}

static void set_random_bits(limb *p, size_t n, size_t count) {
    fill_with(p, n, 0);
    while (count--) {
        size_t bit = random_between(0, 64 * n - 1);
        p[bit / 64] |= (limb)1 << bit % 64;
    }
}

static void fill_runs(limb *p, size_t n) {
    size_t longest = random_size(64 * n) + 64;
    limb run = random_word() % 2 ? LIMB_MAX : 0;
    size_t end = random_between(1, longest);
    for (size_t i = 0; i < n; i++) {
        p[i] = run;
        for (; end < 64 * (i + 1); end += random_between(1, longest)) {
            p[i] ^= LIMB_MAX << end % 64;
            run = ~run;
        }
    }
}

static void fill_random_between(limb *p, size_t n, size_t from, size_t to, limb elsewhere) {
    for (size_t i = 0; i < n; i++) p[i] = from <= i && i < to ? random_word() : elsewhere;
}

void fill(limb *p, size_t n, kind k) {
    static const limb edges[] = {0, 1, (limb)1 << 63, LIMB_MAX};
    if (n == 0) return;
    switch (k) {
    case RANDOM: fill_random_between(p, n, 0, n, 0); break;
    case ZERO: fill_with(p, n, 0); break;
    case ONE: fill_with(p, n, 0), p[0] = 1; break;
    case ALL_ONES: fill_with(p, n, LIMB_MAX); break;
    case TOP_BIT: fill_with(p, n, 0), p[n - 1] = (limb)1 << 63; break;
    case SINGLE_BIT: set_random_bits(p, n, 1); break;
    case SPARSE: set_random_bits(p, n, 2 + n / 16); break;
    case LOW_HALF_ZERO: fill_random_between(p, n, n / 2, n, 0); break;
    case HIGH_HALF_ZERO: fill_random_between(p, n, 0, (n + 1) / 2, 0); break;
    case LOW_HALF_ONES: fill_random_between(p, n, (n + 1) / 2, n, LIMB_MAX); break;
    case MIDDLE_THIRD_ZERO:
        fill(p, n, RANDOM), fill_with(p + (n + 2) / 3, MIN((n + 2) / 3, n / 2), 0);
        break;
    case MIDDLE_THIRD_ONLY: fill_random_between(p, n, (n + 2) / 3, (n + 2) / 3 * 2, 0); break;
    case EQUAL_HALVES: fill(p, n, RANDOM), memcpy(p + (n + 1) / 2, p, n / 2 * sizeof *p); break;
    case EDGE_LIMBS:
        for (size_t i = 0; i < n; i++) p[i] = edges[random_word() % COUNT(edges)];
        break;
    case LONG_RUNS: fill_runs(p, n); break;
    case DIGITS_8000: fill_with(p, n, 0x8000800080008000); break;
    case DIGITS_7FFF: fill_with(p, n, 0x7fff7fff7fff7fff); break;
    case DIGITS_8000_7FFF: fill_with(p, n, 0x7fff80007fff8000); break;
    case DIGITS_FFFF_0000: fill_with(p, n, 0x0000ffff0000ffff); break;
    case KINDS: CHECK(k < KINDS);
    }
}

limb *new_limbs(size_t n) {
    limb *p = malloc(MAX(n, 1) * sizeof *p);
    CHECK(p != NULL);
    return p;
}

limb *new_operand(size_t n, kind k) {
    limb *p = new_limbs(n);
    fill(p, n, k);
    return p;
}
