/* The kinds of operand that upset arithmetic, numbered from 0. */
#ifndef KINDS_H
#define KINDS_H

#include <bigmul.h>
#include <stdbool.h>

extern const int KIND_COUNT, RANDOM_KIND;

const char *name_of_kind(int kind);

/* Whether to try these two together. All pairs would take four times as long. */
bool are_paired(int first, int second);

/* What is random in a kind follows from the last seed. */
void seed_kinds(bigmul_limb_t seed);
void fill_kind(bigmul_limb_t *limbs, size_t count, int kind);

/* The same, but a top limb of 0 becomes 1. */
void fill_kind_to_top(bigmul_limb_t *limbs, size_t count, int kind);

#endif
