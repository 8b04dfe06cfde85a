#include "operands.h"

#include <stdlib.h>
#include <string.h>

/* Experimental peers read and write whole vectors past the end. */
enum { SLACK_LIMBS = 16 };

/* Plain malloc, with the alignment and the small pages that a caller's numbers would have. */
static limb *allocate_limbs(size_t count) {
    limb *limbs = resize(NULL, count + SLACK_LIMBS, sizeof(limb));
    memset(limbs + count, 0, SLACK_LIMBS * sizeof(limb));
    return limbs;
}

/* SplitMix64. */
static limb *random_limbs(size_t count, limb seed) {
    limb *limbs = allocate_limbs(count);
    for (size_t i = 0; i < count; i++) {
        limb bits = seed += 0x9e3779b97f4a7c15;
        bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
        limbs[i] = bits ^ bits >> 31;
    }
    return limbs;
}

struct operands make_operands(struct shape shape) {
    struct operands operands = {.shape = shape, .u = random_limbs(shape.un, 1)};
    operands.v = shape.square ? operands.u : random_limbs(shape.vn, 2);
    operands.result = allocate_limbs(shape.un + shape.vn);
    poison_result(&operands);
    return operands;
}

void free_operands(struct operands *operands) {
    if (!operands->shape.square) free(operands->v);
    free(operands->u);
    free(operands->result);
    free(operands->product);
}

void poison_result(struct operands *operands) {
    memset(operands->result, 0xa5, (operands->shape.un + operands->shape.vn) * sizeof(limb));
}

static unsigned __int128 residue(const limb *limbs, size_t count, limb prime) {
    unsigned __int128 remainder = 0;
    while (count--) remainder = (remainder << 64 | limbs[count]) % prime;
    return remainder;
}

void check_residues(const struct operands *operands, const char *culprit) {
    static const limb PRIMES[] = {0xffffffffffffffc5, 0xffffffffffffffad}; /* 2^64 - 59, - 83 */
    struct shape shape = operands->shape;
    for (size_t i = 0; i < sizeof PRIMES / sizeof *PRIMES; i++) {
        limb p = PRIMES[i];
        limb expected = residue(operands->u, shape.un, p) * residue(operands->v, shape.vn, p) % p;
        if (residue(operands->result, shape.un + shape.vn, p) != expected)
            die(EXIT_FAILED, "WRONG PRODUCT from %s at %s", culprit, shape_name(shape));
    }
}
