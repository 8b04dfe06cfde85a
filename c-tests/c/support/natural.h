/* Numbers as values, for building operands and what should come of them. */
#ifndef NATURAL_H
#define NATURAL_H

#include "operands.h"

/* Top limbs may be zero. */
typedef struct {
    limb *p;
    size_t n;
} natural;

/* A thread owns the naturals that these functions make, and frees them many at a time. */
size_t naturals_mark(void);
void free_naturals_since(size_t mark);

natural new_natural(size_t n, kind);
natural small_natural(limb);
natural power_of_two(size_t exponent);
/* A copy in n limbs; fails if it needs more. */
natural resized(natural, size_t n);

/* These give no zero top limbs. A difference may not be negative. */
natural sum_of(natural, natural);
natural difference_of(natural, natural);
natural product_of(natural, natural);
natural shifted_down(natural, unsigned bits); /* by less than 64 */

/* The same limbs, without the zeros on top. */
natural trimmed(natural);
int compare_naturals(natural, natural);

static inline bool is_zero(natural x) {
    return trimmed(x).n == 0;
}
static inline natural one_more(natural x) {
    return sum_of(x, small_natural(1));
}
static inline natural one_less(natural x) {
    return difference_of(x, small_natural(1));
}

#endif
