/* What the benchmark measures and checks. Each family has a file, operation_NAME.c. */
#ifndef OPERATION_H
#define OPERATION_H

#include "job.h"
#include "kinds.h"
#include "limbs.h"

/* One library's way to do it. */
struct side {
    const char *symbol; /* NULL if there is no such way */
    const struct signature *signature;
};

/* A way to make hard inputs from one or two kinds of operand. */
struct recipe {
    const char *first, *second; /* what each kind is given to; the second may be NULL */
    const char *remark;         /* may be NULL */
    void (*fill)(struct operands *, int first, int second);
};

struct operation {
    const char *name, *summary;
    const char *table_shapes; /* the default of mode "operations" */
    const char *long_shapes;  /* that of the modes for threads and memory */
    const char *check_shapes; /* and that of mode "check" */

    /* The length of its longest input, against which memory is measured. */
    size_t (*input_limbs)(struct shape);
    /* Its time is also given in products of two numbers of this length. */
    size_t (*unit_limbs)(struct shape);
    bool unit_is_square;
    /* If not NULL, that figure is for each bit of the exponent. */
    size_t (*exponent_bits)(struct shape);

    /* Adds the buffers for operands->shape, with random inputs. */
    void (*prepare)(struct operands *);
    /* For mode "check", or NULL. One without `fill` ends the list. */
    const struct recipe *recipes;

    /* It has one of these two. The first tells whether the outputs are right modulo this prime, or
     * modulo a factor of the modulus. The second writes the right ones, if it can. */
    bool (*is_right)(const struct operands *, limb prime);
    bool (*solve)(struct operands *);

    /* `checked` is for memory limits, where `bigmul` cannot refuse. */
    struct side bigmul, checked, gmp, openssl;
    /* What a peer may be. The default comes first, and NULL last. */
    const struct signature *peer_signatures[4];
};

extern const struct operation PRODUCT, DIVIDE, DIVIDE_PREPARED, ROOT, TO_DECIMAL, FROM_DECIMAL,
    POWM, POWM_EVEN, POWM_65537, MERSENNE_MUL, MULLO, MULHI, MIDDLE, MULMOD_BNM1, MULMOD_BNP1,
    DIVIDE_EXACTLY, GCD, GCDEXT, INVERT, JACOBI, RESIDUE_SQR, MERSENNE_SQR, PROTH_SQR, RIESEL_SQR;

/* Those that --operation can name, so all but the product. NULL comes last. */
extern const struct operation *const OPERATIONS[];

/* Dies if there is none. */
const struct operation *find_operation(const char *name);

/* Random inputs, the same for the same shape in every run. A NULL operation is the product. */
struct operands make_operands(const struct operation *operation, struct shape shape,
                              enum placement placement);

/* Of the operation's input or, for NULL, of the product. */
double size_in_bytes(const struct operation *operation, struct shape shape);

/* Pieces that several operations share. */
size_t longer_length(struct shape shape);
size_t both_lengths(struct shape shape);
bool is_balanced(struct shape shape);
void prepare_modulus(struct operands *operands, const limb *modulus, size_t count);
/* A random multiple of MODULUS_FACTOR, with this parity and its top bit set. */
#define MODULUS_FACTOR ((limb)4294967291)
void add_factored_modulus(struct operands *operands, limb parity);
void add_factors(struct operands *operands);
extern const struct recipe FACTOR_RECIPES[];
run_function run_mul_n;

/* The length of the middle third of a product, and the limb at which it starts. */
size_t middle_third(struct shape shape);

/* Writes a product of at most 2n limbs modulo B^n - sign: the least residue, in n + 1 limbs. */
void fold(limb *residue, size_t n, int sign, const limb *product, size_t length);

#endif
