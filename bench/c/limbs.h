/* Plain arithmetic for making operands and checking results. It relies on no library. */
#ifndef LIMBS_H
#define LIMBS_H

#include "support.h"

void fill_random(limb *limbs, size_t count, limb seed);
unsigned __int128 residue(const limb *limbs, size_t count, limb prime);
int compare_limbs(const limb *u, const limb *v, size_t count);

/* The length without the zeros on top. */
size_t significant_limbs(const limb *limbs, size_t count);

/* Zeroes limbs `from` to `count` - 1, if there are any. */
void zero_from(limb *limbs, size_t from, size_t count);

#endif
