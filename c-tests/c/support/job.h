/* One call of the library as a value, so that any test can be put to any operation. */
#ifndef JOB_H
#define JOB_H

#include "operands.h"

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
    MPN_MUL,   /* from here on, they cannot report failure */
    MPN_MUL_N, /* from here on, un = vn > 0 */
    MPN_MULLO_N,
    MPN_MULHI_N,
    MPN_SQR,
    OPERATIONS
} operation;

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
    unsigned long exponent;  /* POW, which ignores v */
} job;

/* These allocate the operands and give the other fields workable values. */
job new_job(operation, size_t un, size_t vn, kind u, kind v);
job new_square_job(operation, size_t n, kind);
void free_job(job *);
/* The same, on operands that the caller owns. */
job job_on(operation, limb *up, size_t un, limb *vp, size_t vn);

static inline bool reports_failure(operation op) {
    return op < MPN_MUL;
}
static inline bool needs_equal_lengths(operation op) {
    return op >= MPN_MUL_N;
}

size_t result_limbs(const job *);
limb *expected_result(const job *);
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

#endif
