/* Measurements that need a process in which nothing has been multiplied yet. */
#ifndef FRESH_H
#define FRESH_H

#include "job.h"

struct fresh_figures {
    double first_seconds, second_seconds; /* the second is NAN unless two calls were asked for */
    /* Resident bytes beyond the operands and the result: the most during the first call, after
     * it, and after bigmul_release_memory (NAN for a rival). */
    double peak_bytes, kept_bytes, released_bytes;
    bool was_wrong; /* then it has been reported, and every figure is NAN */
};

/* bigmul's jobs and the rivals: the list into which `job_index` points. */
struct jobs fresh_jobs(const struct options *options);

/* Starts this program again, to run that job once or twice and check its products. */
struct fresh_figures measure_fresh(const struct options *options, size_t job_index,
                                   struct shape shape, int calls);

/* If measure_fresh started this process, does the work and returns true. */
bool serve_as_fresh_process(const struct options *options);

#endif
