/* Makes the job for a library's side of an operation, and all of bigmul's jobs. */
#ifndef SIDES_H
#define SIDES_H

#include "operation.h"

/* Dies if the library lacks the side's symbol. */
struct job side_job(const struct operation *operation, struct side side, void *library,
                    const char *name, enum owner owner);

/* bigmul_mpn_mul and bigmul_mpn_sqr. */
struct job mpn_job(const char *name);

/* The checked call with a forced algorithm. A cut-off of 0 is the tuned one. */
struct job algorithm_job(int algorithm, size_t cutoff);

/* A call that refuses, where the usual one would abort, if no plan fits the memory limit. */
struct job checked_job(const struct options *options);

/* One job for each --algorithm with each --cutoff; without either, one called "bigmul". */
void add_bigmul_jobs(struct jobs *jobs, const struct options *options);

#endif
