/* The operand lengths of a row, and how they are written on the command line. */
#ifndef SHAPE_H
#define SHAPE_H

#include "support.h"

struct shape {
    size_t un, vn; /* un >= vn >= 1, as mpn_mul demands */
    bool square;   /* both operands are the same limbs */
};

struct shapes {
    struct shape *items;
    size_t count;
};

/* Appends the shapes that the words of `text` stand for (see --help), or dies. */
void parse_shapes(struct shapes *shapes, const char *text);

/* "1000", "1000x30" or "sqr:1000", valid until the next call. */
const char *shape_name(struct shape shape);

#endif
