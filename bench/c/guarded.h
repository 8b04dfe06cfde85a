/* Running a job through every trial of one shape, between guard pages. It runs in a child process,
 * so that nothing that it does can end or corrupt the run. */
#ifndef GUARDED_H
#define GUARDED_H

#include "job.h"

struct tally {
    size_t calls, failures;
    int refusal; /* the status with which one of bigmul's algorithms refused the shape */
};

/* Reports the first few failures, and counts them all. */
struct tally run_guarded(const struct job *job, struct shape shape);

#endif
