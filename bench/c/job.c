#include "job.h"

#include <math.h>

struct job *add_job(struct jobs *jobs, struct job job) {
    jobs->items = resize(jobs->items, jobs->count + 1, sizeof job);
    jobs->items[jobs->count] = job;
    return &jobs->items[jobs->count++];
}

bool takes_shape(const struct job *job, struct shape shape) {
    return !job->signature->takes || job->signature->takes(shape);
}

void require_a_shape(const struct job *job, const struct options *options) {
    for (size_t i = 0; i < options->shapes.count; i++)
        if (takes_shape(job, options->shapes.items[i])) return;
    if (options->shapes.count)
        die(EXIT_BAD_USAGE, "%s takes none of these shapes, but only %s", job->name,
            job->signature->shapes_taken);
}

double seconds_of(const struct jobs *jobs, enum owner owner) {
    double best = NAN;
    for (size_t i = 0; i < jobs->count; i++)
        if (jobs->items[i].owner == owner) best = fmin(best, jobs->items[i].seconds);
    return best;
}

double lead_of(const struct jobs *jobs) {
    double libraries = fmin(seconds_of(jobs, OWNER_GMP), seconds_of(jobs, OWNER_OPENSSL));
    return fmin(libraries, seconds_of(jobs, OWNER_PEER)) / seconds_of(jobs, OWNER_BIGMUL);
}
