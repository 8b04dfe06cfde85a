/* What job.c asks of a family of operations. Each family has a file, job_NAME.c. */
#ifndef FAMILY_H
#define FAMILY_H

#include "job.h"

/* In limbs; an output that is left out has none. */
typedef struct {
    size_t first, second;
} output_lengths;

typedef struct {
    limb *first, *second;
    output_lengths n;
} outputs;

struct family {
    /* Adds to a failure's message; may be NULL. */
    void (*describe)(const job *, char *detail, size_t room);
    output_lengths (*lengths)(const job *);
    limb *(*expect)(const job *);
    /* Makes the call. After a success it sets to zero whatever the contract leaves undefined. */
    int (*run)(const job *, outputs);
    /* As a multiple of a product's size, or else of the longer operand's. */
    size_t sufficient_memory;
    /* Changes new operands so that the operation has its usual work; may be NULL. */
    void (*mend)(job *);
};

extern const struct family PRODUCT_JOBS, DIVISION_JOBS, ROOT_JOBS, WRITING_JOBS, READING_JOBS,
    RESIDUE_JOBS, MODULAR_JOBS, EXACT_JOBS, GCD_JOBS;

#endif
