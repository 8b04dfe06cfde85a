/* Random operands, room for their product, and checks of it that rely on no library. */
#ifndef OPERANDS_H
#define OPERANDS_H

#include "shape.h"

struct operands {
    struct shape shape;
    limb *u, *v;   /* the same pointer for a square */
    limb *result;  /* un + vn limbs, resident; shared, so that every side has the same alignment */
    limb *product; /* the right product, once a job has found it; NULL before */
};

/* The same limbs for the same shape, in every run. */
struct operands make_operands(struct shape shape);
void free_operands(struct operands *operands);

/* Overwrites the result, so that a limb left unwritten shows. */
void poison_result(struct operands *operands);

/* Dies, blaming `culprit`, unless the result is u * v modulo two 64-bit primes. */
void check_residues(const struct operands *operands, const char *culprit);

#endif
