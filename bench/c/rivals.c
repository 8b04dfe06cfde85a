#include "rivals.h"

#include "library.h"
#include "peer.h"
#include "sides.h"

void add_rival_jobs(struct jobs *jobs, const struct options *options) {
    const struct operation *operation = options->operation,
                           *sides = operation ? operation : &PRODUCT;
    if (sides->gmp.symbol && gmp_library) {
        struct job *gmp =
            add_job(jobs, side_job(operation, sides->gmp, gmp_library, "GMP", OWNER_GMP));
        /* GMP's mpn_mul does not look for a square. */
        if (!operation) gmp->sqr = library_symbol(gmp_library, "__gmpn_sqr");
    }
    if (sides->openssl.symbol && openssl_library())
        add_job(jobs,
                side_job(operation, sides->openssl, openssl_library(), "OpenSSL", OWNER_OPENSSL));
    add_peer_jobs(jobs, options);
}
