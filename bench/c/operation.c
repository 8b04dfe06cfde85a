#include "operation.h"

#include "library.h"

#include <string.h>

const struct operation *const OPERATIONS[] = {
    &DIVIDE, &DIVIDE_PREPARED, &DIVIDE_EXACTLY, &ROOT, &TO_DECIMAL, &FROM_DECIMAL,
    &GCD, &GCDEXT, &INVERT, &JACOBI,
    &POWM, &POWM_EVEN, &POWM_65537, &MERSENNE_MUL,
    &RESIDUE_SQR, &MERSENNE_SQR, &PROTH_SQR, &RIESEL_SQR,
    &MULLO, &MULHI, &MIDDLE, &MULMOD_BNM1, &MULMOD_BNP1, NULL,
};

const struct operation *find_operation(const char *name) {
    for (const struct operation *const *operation = OPERATIONS; *operation; operation++)
        if (strcmp(name, (*operation)->name) == 0) return *operation;
    die(EXIT_BAD_USAGE, "unknown operation '%s'", name);
}

struct operands make_operands(const struct operation *operation, struct shape shape,
                              enum placement placement) {
    struct operands operands = {
        .operation = operation ? operation : &PRODUCT, .shape = shape, .placement = placement};
    operands.operation->prepare(&operands);
    operands.input_digest = digest_inputs(&operands);
    return operands;
}

double size_in_bytes(const struct operation *operation, struct shape shape) {
    size_t limbs = (operation ? operation : &PRODUCT)->input_limbs(shape);
    return (double)(limbs * sizeof(limb));
}

size_t longer_length(struct shape shape) { return shape.un; }

size_t both_lengths(struct shape shape) { return shape.un + shape.vn; }

bool is_balanced(struct shape shape) { return shape.un == shape.vn; }

void prepare_modulus(struct operands *operands, const limb *modulus, size_t count) {
    int status = BIGMUL(bigmul_modulus_new)(&operands->prepared, modulus, count);
    if (status != BIGMUL_OK)
        die(EXIT_FAILED, "bigmul_modulus_new: %s", BIGMUL(bigmul_status_message)(status));
}

void add_factored_modulus(struct operands *operands, limb parity) {
    size_t n = operands->shape.un;
    limb *m = operands->modulus = add_input(operands, "modulus", n, 3);
    m[n - 1] |= (limb)1 << 63;
    m[0] |= (limb)1 << 40; /* nothing below is borrowed from the next limb */
    m[0] -= (limb)residue(m, n, MODULUS_FACTOR);
    if (m[0] % 2 != parity) m[0] -= MODULUS_FACTOR;
}
