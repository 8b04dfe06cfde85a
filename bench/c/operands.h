/* The inputs and outputs of one operation at one shape. */
#ifndef OPERANDS_H
#define OPERANDS_H

#include "buffer.h"
#include "shape.h"

enum { MAX_BUFFERS = 5 };

/* GMP's mpz_t. */
struct mpz {
    int room, count;
    limb *limbs;
};

/* A residue that is squared again and again, and what it should be modulo a factor. */
struct chain {
    limb *residue; /* from malloc */
    limb factor, expected;
    size_t unchecked; /* the squares that `expected` has not followed yet */
};

/* All sides share them, and so have the same alignment. */
struct operands {
    const struct operation *operation;
    struct shape shape;
    enum placement placement;
    struct buffer buffers[MAX_BUFFERS];
    size_t buffer_count;

    /* These point into the buffers. The operation gives them their meaning. */
    limb *u, *v; /* the same pointer for a square */
    limb *modulus, *result, *remainder, *scratch;
    unsigned char *digits;

    size_t length; /* what the last call returned, if that is the length of an output */
    size_t expected_length;
    bool is_solved; /* the expected length and outputs are known */
    limb input_digest;

    bigmul_modulus *prepared;
    struct chain chain;
    struct mpz mpz; /* a result, from malloc, since an mpz function may move it */
};

void free_operands(struct operands *operands);

/* For an operation's `prepare`. A random input has that seed. */
void *add_buffer(struct operands *operands, struct buffer buffer);
limb *add_input(struct operands *operands, const char *name, size_t count, limb seed);
limb *add_output(struct operands *operands, const char *name, size_t count);

/* For sides that work on mpz numbers: an input as one, room for a result of `count` limbs, and a
 * copy from there to `result`. One that is negative or too long leaves that poisoned. */
struct mpz as_mpz(limb *limbs, size_t count);
void add_mpz(struct operands *operands, size_t count);
void take_mpz(struct operands *operands, size_t count);

/* Overwrites the outputs, so that a limb left unwritten shows. */
void poison_outputs(struct operands *operands);

/* Both sets have the same shape. */
void copy_inputs(struct operands *to, const struct operands *from);
void expect_outputs_of(struct operands *operands, const struct operands *right);

/* It changes if any input does. */
limb digest_inputs(const struct operands *operands);

#endif
