/* A job is one way to compute a result from the operands: one column of a table. */
#ifndef JOB_H
#define JOB_H

#include "operands.h"
#include "options.h"

enum owner { OWNER_BIGMUL, OWNER_GMP, OWNER_OPENSSL, OWNER_PEER };

struct job;

/* Computes the outputs `calls` times over by the job's function, and returns a bigmul status. */
typedef int run_function(const struct job *job, struct operands *operands, size_t calls);

/* How a function is called. All sides with one signature share its loop, and so its overhead. */
struct signature {
    const char *name; /* as --peer gives it; NULL if no peer can have it */
    run_function *run;
    /* If not NULL, brings the outputs into the one form in which all sides' can be compared. */
    void (*tidy)(struct operands *);
    bool (*takes)(struct shape); /* NULL: every shape */
    const char *shapes_taken;
};

struct job {
    char name[48];
    enum owner owner;

    const struct signature *signature;
    void *function;
    void *sqr;                         /* if not NULL, it takes the squares from mpn_mul */
    const struct operation *operation; /* NULL for a product */
    struct operands *own_operands;     /* if not NULL, in place of the row's */
    int algorithm;
    size_t cutoff;
    unsigned pieces[2];   /* of general Toom */
    size_t modulus_limbs; /* of a wrap-around product; 0 is the longer operand's length */

    /* If not NULL, called with `setting` before each turn, outside the clock. */
    void (*configure)(size_t setting);
    size_t setting;

    /* If not NULL, the right result, of `expected_limbs` limbs. Otherwise the operands know it. */
    const limb *expected;
    size_t expected_limbs;

    bool was_wrong; /* in the last measurement */
    bool retired;   /* takes no more turns */
    int status;     /* of the last measurement */
    double seconds; /* the best time of one call; NAN if it failed or did not run */
    double spent;   /* the same, even if its result was wrong */
};

struct jobs {
    struct job *items;
    size_t count;
};

/* Appends a copy of `job`, and returns the copy, which is valid until the next call. */
struct job *add_job(struct jobs *jobs, struct job job);

bool takes_shape(const struct job *job, struct shape shape);

/* Dies unless the job takes one of the shapes. */
void require_a_shape(const struct job *job, const struct options *options);

/* The best time among that owner's jobs, or NAN. */
double seconds_of(const struct jobs *jobs, enum owner owner);

/* The fastest rival's time over bigmul's best. */
double lead_of(const struct jobs *jobs);

#endif
