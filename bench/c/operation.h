/* What the benchmark measures beside products. Each family has a file, operation_NAME.c. */
#ifndef OPERATION_H
#define OPERATION_H

#include "job.h"

/* One library's way to do it. `run` finds the symbol in the job's `function`. */
struct side {
    const char *symbol;
    run_function *run; /* NULL if there is no such way */
};

struct operation {
    const char *name, *summary;
    const char *table_shapes; /* the default of mode "operations" */
    const char *long_shapes;  /* and that of the modes for threads and memory */

    /* The length of its longest input, against which memory is measured. */
    size_t (*input_limbs)(struct shape);
    /* Its time is also given in products of two numbers of this length. */
    size_t (*unit_limbs)(struct shape);
    /* If not NULL, that figure is for each bit of the exponent. */
    size_t (*exponent_bits)(struct shape);

    /* Makes the inputs for operands->shape, and sets result_limbs. */
    void (*prepare)(struct operands *);
    /* Whether the result is right modulo this prime, or modulo a factor of its modulus. */
    bool (*is_right)(const struct operands *, limb prime);

    /* `checked` is for memory limits, where `bigmul` cannot refuse. */
    struct side bigmul, checked, gmp, openssl;
};

extern const struct operation DIVIDE, DIVIDE_PREPARED, ROOT, TO_DECIMAL, FROM_DECIMAL, POWM,
    POWM_EVEN, POWM_65537, MERSENNE_MUL;

/* NULL comes last. */
extern const struct operation *const OPERATIONS[];

/* Dies if there is none. */
const struct operation *find_operation(const char *name);

/* Of the operation's input or, for NULL, of the product. */
double size_in_bytes(const struct operation *operation, struct shape shape);

/* Pieces that several operations share. */
size_t longer_length(struct shape shape);
int compare_limbs(const limb *u, const limb *v, size_t count);
void prepare_modulus(struct operands *operands, const limb *modulus, size_t count);

#endif
