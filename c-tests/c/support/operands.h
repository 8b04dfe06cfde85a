/* Seeded random numbers, and the kinds of operand that upset multiplication. */
#ifndef OPERANDS_H
#define OPERANDS_H

#include <bigmul.h>

#include "check.h"

typedef bigmul_limb_t limb;
#define LIMB_MAX (~(limb)0)
#define POISON ((limb)0xa5a5a5a5a5a5a5a5)

typedef enum {
    RANDOM,
    ZERO,
    ONE,
    ALL_ONES,
    TOP_BIT,
    SINGLE_BIT,
    SPARSE,
    LOW_HALF_ZERO,
    HIGH_HALF_ZERO,
    LOW_HALF_ONES,
    MIDDLE_THIRD_ZERO,
    MIDDLE_THIRD_ONLY,
    EQUAL_HALVES,
    EDGE_LIMBS,
    LONG_RUNS,
    DIGITS_8000,
    DIGITS_7FFF,
    DIGITS_8000_7FFF,
    DIGITS_FFFF_0000,
    KINDS
} kind;

const char *kind_name(kind);
void fill(limb *p, size_t n, kind);
/* Digits of `bits` bits, `even` and `odd` in turn. */
void fill_digits(limb *p, size_t n, unsigned bits, limb even, limb odd);
void fill_with(limb *p, size_t n, limb value);
bool is_filled_with(const limb *p, size_t n, limb value);

/* Both are released with free(). */
limb *new_limbs(size_t n);
limb *new_operand(size_t n, kind);

/* Each thread has its own sequence. */
void seed_random(uint64_t seed);
uint64_t random_word(void);
size_t random_between(size_t least, size_t most);
/* From 1 to `most`, with each bit length about as likely as any other. */
size_t random_size(size_t most);
kind random_kind(void);

#endif
