#include "operation.h"

#include "library.h"

#include <string.h>

const struct operation *const OPERATIONS[] = {
    &DIVIDE, &DIVIDE_PREPARED, &ROOT,       &TO_DECIMAL,   &FROM_DECIMAL,
    &POWM,   &POWM_EVEN,       &POWM_65537, &MERSENNE_MUL, NULL,
};

const struct operation *find_operation(const char *name) {
    for (const struct operation *const *operation = OPERATIONS; *operation; operation++)
        if (strcmp(name, (*operation)->name) == 0) return *operation;
    die(EXIT_BAD_USAGE, "unknown operation '%s'", name);
}

double size_in_bytes(const struct operation *operation, struct shape shape) {
    size_t limbs = operation ? operation->input_limbs(shape) : shape.un + shape.vn;
    return (double)(limbs * sizeof(limb));
}

size_t longer_length(struct shape shape) { return shape.un; }

int compare_limbs(const limb *u, const limb *v, size_t count) {
    while (count--)
        if (u[count] != v[count]) return u[count] < v[count] ? -1 : 1;
    return 0;
}

void prepare_modulus(struct operands *operands, const limb *modulus, size_t count) {
    int status = BIGMUL(bigmul_modulus_new)(&operands->prepared, modulus, count);
    if (status != BIGMUL_OK)
        die(EXIT_FAILED, "bigmul_modulus_new: %s", BIGMUL(bigmul_status_message)(status));
}
