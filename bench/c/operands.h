/* Random operands, room for their product, and checks of it that rely on no library. */
#ifndef OPERANDS_H
#define OPERANDS_H

#include "shape.h"

struct operands {
    struct shape shape;
    limb *u, *v;   /* the same pointer for a square */
    limb *result;  /* resident; shared, so that every side has the same alignment */
    size_t result_limbs;
    limb *product; /* the right product, once a job has found it; NULL before */

    /* NULL for a product. Another operation gives the operands their meaning, and may use these. */
    const struct operation *operation;
    limb *modulus;
    bigmul_modulus *prepared;
    unsigned char *digits;
};

/* The same limbs for the same shape, in every run. */
struct operands make_operands(const struct operation *operation, struct shape shape);
void free_operands(struct operands *operands);

/* Overwrites the result, so that a limb left unwritten shows. */
void poison_result(struct operands *operands);

/* Dies, blaming `culprit`, unless the result is right modulo some primes. */
void check_residues(const struct operands *operands, const char *culprit);

limb *random_limbs(size_t count, limb seed);
unsigned __int128 residue(const limb *limbs, size_t count, limb prime);

#endif
