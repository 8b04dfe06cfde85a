/* The times of a whole table, and the notes on where its sides cross. */
#ifndef HISTORY_H
#define HISTORY_H

#include "job.h"

/* Copies each job's time as that of shape `row`: job j's is seconds[j * shape_count + row].
 * `seconds` starts as NULL. */
void record_row(double **seconds, const struct jobs *jobs, size_t row, size_t shape_count);

/* Compares pairs of sides over each range that the command line gave. */
void note_crossings(const struct options *options, const struct jobs *jobs, const double *seconds);

#endif
