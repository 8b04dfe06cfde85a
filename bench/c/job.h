/* A job is one way to compute a result from the operands: one column of a table. */
#ifndef JOB_H
#define JOB_H

#include "operands.h"
#include "options.h"

typedef limb mul_function(limb *, const limb *, bigmul_size_t, const limb *, bigmul_size_t);
typedef void sqr_function(limb *, const limb *, bigmul_size_t);

enum owner { OWNER_BIGMUL, OWNER_GMP, OWNER_PEER };

struct job;
/* Computes operands->result `calls` times over, and returns a bigmul status. */
typedef int run_function(const struct job *job, const struct operands *operands, size_t calls);

struct job {
    char name[48];
    enum owner owner;

    run_function *run;
    const struct operation *operation; /* NULL for a product */
    struct operands *own_operands;     /* if not NULL, in place of the row's */
    mul_function *mul;
    sqr_function *sqr; /* NULL: squares go to `mul` */
    void *function;    /* what another `run` calls */
    int algorithm;
    size_t cutoff;

    /* If not NULL, called with `setting` before each turn, outside the clock. */
    void (*configure)(size_t setting);
    size_t setting;

    /* If not NULL, the right result, of `expected_limbs` limbs. Otherwise that is the product. */
    const limb *expected;
    size_t expected_limbs;

    bool retired;   /* takes no more turns */
    int status;     /* of the last measurement */
    double seconds; /* the best time of one call; NAN if it failed or did not run */
};

struct jobs {
    struct job *items;
    size_t count;
};

/* Appends a copy of `job`, and returns the copy, which is valid until the next call. */
struct job *add_job(struct jobs *jobs, struct job job);

/* bigmul_mpn_mul and bigmul_mpn_sqr. */
struct job mpn_job(const char *name);

/* The checked call with a forced algorithm. A cut-off of 0 is the tuned one. */
struct job algorithm_job(int algorithm, size_t cutoff);

/* A call that refuses, where the usual one would abort, if no plan fits the memory limit. */
struct job checked_job(const struct options *options);

/* One job for each --algorithm with each --cutoff; without either, one called "bigmul". */
void add_bigmul_jobs(struct jobs *jobs, const struct options *options);

/* GMP and, for a modular power, OpenSSL, if they are present; and each --peer. */
void add_rival_jobs(struct jobs *jobs, const struct options *options);

/* The time of GMP's job, or NAN. */
double gmp_seconds(const struct jobs *jobs);

#endif
