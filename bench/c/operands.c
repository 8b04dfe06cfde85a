#include "operands.h"

#include "library.h"
#include "operation.h"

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
limb *random_limbs(size_t count, limb seed) {
    limb *limbs = allocate_limbs(count);
    for (size_t i = 0; i < count; i++) {
        limb bits = seed += 0x9e3779b97f4a7c15;
        bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
        limbs[i] = bits ^ bits >> 31;
    }
    return limbs;
}

static void prepare_product(struct operands *x) {
    x->u = random_limbs(x->shape.un, 1);
    x->v = x->shape.square ? x->u : random_limbs(x->shape.vn, 2);
    x->result_limbs = x->shape.un + x->shape.vn;
}

struct operands make_operands(const struct operation *operation, struct shape shape) {
    struct operands operands = {.shape = shape, .operation = operation};
    (operation ? operation->prepare : prepare_product)(&operands);
    operands.result = allocate_limbs(operands.result_limbs);
    poison_result(&operands);
    return operands;
}

void free_operands(struct operands *operands) {
    if (operands->v != operands->u) free(operands->v);
    free(operands->u);
    free(operands->result);
    free(operands->product);
    free(operands->modulus);
    free(operands->digits);
    if (operands->prepared) BIGMUL(bigmul_modulus_free)(operands->prepared);
}

void poison_result(struct operands *operands) {
    memset(operands->result, 0xa5, operands->result_limbs * sizeof(limb));
}

unsigned __int128 residue(const limb *limbs, size_t count, limb prime) {
    unsigned __int128 remainder = 0;
    while (count--) remainder = (remainder << 64 | limbs[count]) % prime;
    return remainder;
}

static bool is_product(const struct operands *x, limb prime) {
    size_t un = x->shape.un, vn = x->shape.vn;
    return residue(x->u, un, prime) * residue(x->v, vn, prime) % prime ==
           residue(x->result, un + vn, prime);
}

void check_residues(const struct operands *operands, const char *culprit) {
    static const limb PRIMES[] = {0xffffffffffffffc5, 0xffffffffffffffad}; /* 2^64 - 59, - 83 */
    const struct operation *operation = operands->operation;
    for (size_t i = 0; i < sizeof PRIMES / sizeof *PRIMES; i++)
        if (!(operation ? operation->is_right : is_product)(operands, PRIMES[i]))
            die(EXIT_FAILED, "WRONG %s from %s at %s", operation ? "RESULT" : "PRODUCT", culprit,
                shape_name(operands->shape));
}
