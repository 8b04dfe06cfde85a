/* Spreading cases over the named algorithms, in proportion to what each costs. */
#ifndef ALGORITHMS_H
#define ALGORITHMS_H

#include "job.h"

/* Long enough for a named algorithm that has workers to start them. */
enum { LARGE_LIMBS = 90000 };
/* Long enough for `auto` to pick such an algorithm. */
size_t parallel_limbs(void);
/* The latter if the test runs with workers, else the former. */
size_t large_limbs(void);

int algorithm_count(void);
/* False if --algorithm names another. */
bool is_selected(int algorithm);
/* The length of the longest balanced operands that are worth this algorithm's time. */
size_t longest_for(int algorithm);
/* Whether to give this case of a long series to this algorithm. The slowest take only a sample. */
bool takes_case(int algorithm, size_t un, size_t vn);

/* Checks the job with every algorithm that takes the case. */
void check_with_every_algorithm(job *);

/* Visits a few jobs, small to large, for every operation and every algorithm. */
void tour(void (*visit)(const job *));

#endif
