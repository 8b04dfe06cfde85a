/* The functions that --peer names. */
#ifndef PEER_H
#define PEER_H

#include "job.h"

/* Reads [NAME=]LIB:SYMBOL[@SIGNATURE], or dies. */
struct peer parse_peer(const char *text);

/* The first operation that has the peer's signature; NULL for a product. Dies if there is none. */
const struct operation *operation_of(const struct peer *peer);

void add_peer_jobs(struct jobs *jobs, const struct options *options);

/* Until it is called with NULL, a crash is laid to this job, if it is a peer. */
void blame_crashes_on(const struct job *job, struct shape shape);

/* The names of the signatures that its peers may have, valid until the next call. */
const char *signature_names(const struct operation *operation);

#endif
