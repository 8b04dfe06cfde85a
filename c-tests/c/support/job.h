/* One call of the library as a value, so that any test can be put to any operation. */
#ifndef JOB_H
#define JOB_H

#include "natural.h"

typedef enum {
    MUL,
    MUL_WITH,
    MUL_WITH_CUTOFF,
    MUL_TOOM,
    MUL_PREPARED,
    MUL_WINDOW,
    MULMOD_BNM1,
    MULMOD_BNP1,
    POW,
    MPN_MUL,
    MPN_MUL_N,
    MPN_MULLO_N,
    MPN_MULHI_N,
    MPN_SQR,
    PRODUCTS,
    DIVREM = PRODUCTS, /* u by v */
    MODULUS_DIVREM,
    MPN_TDIV_QR,
    SQRTREM, /* of u */
    MPN_SQRTREM,
    TO_TEXT, /* u in digits */
    MPN_GET_STR,
    FROM_TEXT, /* as many digits as un limbs hold, drawn from u */
    MPN_SET_STR,
    RESIDUES,    /* (u h + u)^2 - h modulo v on residues, where h is the high half of u */
    MODULUS_MUL, /* the lowest vn limbs of u times its highest, modulo v */
    MODULUS_POW, /* u^e modulo v */
    POWM,
    DIVEXACT, /* u by v */
    MPN_DIVEXACT_1, /* u by the top limb of v */
    GCD,
    GCDEXT,
    INVERT, /* u modulo v */
    JACOBI,
    MPN_GCD,
    MPN_GCD_1, /* of u and the top limb of v */
    MPN_GCDEXT,
    OPERATIONS
} operation;

/* How a call's buffers lie. Two outputs stand side by side in one result. */
typedef enum {
    PLAIN,
    REVERSED, /* in the other order, so that their other ends meet a fence */
    FIRST_ALONE,
    SECOND_ALONE,
    IN_PLACE, /* an output is also an input */
    FORMS
} form;

typedef struct {
    operation operation;
    limb *up, *vp;
    size_t un, vn;
    const char *u_is, *v_is; /* the kinds of the operands, for messages */
    int algorithm;           /* MUL_WITH, MUL_WITH_CUTOFF */
    size_t cutoff;           /* MUL_WITH_CUTOFF */
    unsigned ku, kv;         /* MUL_TOOM */
    size_t prepared_for;     /* MUL_PREPARED: the length of u that bigmul_prepare is told */
    size_t from, count;      /* MUL_WINDOW */
    size_t modulus;          /* MULMOD_*: the n of B^n */
    limb exponent;           /* POW, which ignores v */
    limb **product;          /* if not NULL, where the reference keeps u v for other jobs */
    form form;
    int base;                     /* conversions */
    natural e;                    /* modular powers; not the job's to free */
    bool is_multiple;             /* exact divisions: otherwise the quotient is not looked at */
    const bigmul_modulus *handle; /* MODULUS_*: v, if the caller has prepared it */
} job;

/* These allocate the operands, mend what the operation would not take, and give the other fields
 * workable values. */
job new_job(operation, size_t un, size_t vn, kind u, kind v);
job new_square_job(operation, size_t n, kind);
job new_usual_job(operation, size_t un);
void free_job(job *);
/* A product on random operands that all such jobs of this shape share, so that the reference
 * multiplies them once. A vn of 0 asks for a square. It is not to be freed. */
job shared_job(operation, size_t un, size_t vn);
/* The same as new_job, on operands that the caller owns. */
job job_on(operation, limb *up, size_t un, limb *vp, size_t vn);

bool reports_failure(operation);
bool needs_equal_lengths(operation);
bool takes_handle(operation);
bool has_form(operation, form);
/* The vn that gives the operation its usual work on un limbs. */
size_t usual_partner(operation, size_t un);
/* A memory limit under which the job must not be refused. */
size_t sufficient_memory(const job *);

static inline natural u_of(const job *j) {
    return (natural){j->up, j->un};
}
static inline natural v_of(const job *j) {
    return (natural){j->vp, j->vn};
}

size_t result_limbs(const job *);
limb *expected_result(const job *);
/* The result in which the job's outputs have these values. */
limb *arrange_result(const job *, natural first, natural second);
/* Makes the call and returns its status. */
int run_job(const job *, limb *rp);
void compare_result(const job *, const limb *rp, const limb *expected);

/* A poisoned result with poisoned margins, which free_result checks. */
limb *new_result(const job *);
void free_result(const job *, limb *rp);

/* The call succeeds, gives the expected result and writes nothing beside it. */
void check_job_against(const job *, const limb *expected);
void check_job(const job *);
/* Either that, or it reports lack of memory and leaves the result alone. Returns whether it
 * succeeded. */
bool check_job_or_refusal(const job *, const limb *expected);
/* check_job, then free_job. */
void check_and_free(job);
/* Checks every form of a job whose outputs should have these values. */
void check_every_form(job, natural first, natural second);

#endif
