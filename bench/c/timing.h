/* Interleaved timing. */
#ifndef TIMING_H
#define TIMING_H

#include "job.h"

/* Gives the jobs turns for about `budget` seconds, and sets each one's status and best time.
 * Checks the result of every turn, and a job that was wrong gets no time. */
void time_jobs(struct jobs *jobs, struct operands *operands, double budget);

/* The same on new operands of that shape. */
void time_shape(struct jobs *jobs, struct shape shape, double budget);

/* Whether to add a round to `rounds` that took `elapsed` seconds in all. */
bool wants_another_round(int rounds, double elapsed, double budget);

#endif
