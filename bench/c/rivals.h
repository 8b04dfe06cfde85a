/* The jobs that bigmul is compared with. */
#ifndef RIVALS_H
#define RIVALS_H

#include "job.h"

/* GMP and, for a modular power, OpenSSL, if they are present; and each --peer. */
void add_rival_jobs(struct jobs *jobs, const struct options *options);

#endif
