#include "job.h"

#include "library.h"
#include "operation.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* bigmul, GMP and the peers share these loops, and so their overhead. */
static int run_mpn(const struct job *job, const struct operands *operands, size_t calls) {
    mul_function *mul = job->mul;
    sqr_function *sqr = job->sqr;
    limb *result = operands->result;
    const limb *u = operands->u, *v = operands->v;
    bigmul_size_t un = (bigmul_size_t)operands->shape.un, vn = (bigmul_size_t)operands->shape.vn;
    if (operands->shape.square && sqr)
        while (calls--) sqr(result, u, un);
    else
        while (calls--) mul(result, u, un, v, vn);
    return BIGMUL_OK;
}

static int run_algorithm(const struct job *job, const struct operands *x, size_t calls) {
    __typeof__(bigmul_mul_with) *mul_with = job->function;
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK)
        status = mul_with(job->algorithm, x->result, x->u, x->shape.un, x->v, x->shape.vn);
    return status;
}

static int run_with_cutoff(const struct job *job, const struct operands *x, size_t calls) {
    __typeof__(bigmul_mul_with_cutoff) *mul_with = job->function;
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK)
        status =
            mul_with(job->algorithm, job->cutoff, x->result, x->u, x->shape.un, x->v, x->shape.vn);
    return status;
}

struct job *add_job(struct jobs *jobs, struct job job) {
    jobs->items = resize(jobs->items, jobs->count + 1, sizeof job);
    jobs->items[jobs->count] = job;
    return &jobs->items[jobs->count++];
}

struct job mpn_job(const char *name) {
    struct job job = {.run = run_mpn, .mul = BIGMUL(bigmul_mpn_mul), .sqr = BIGMUL(bigmul_mpn_sqr)};
    snprintf(job.name, sizeof job.name, "%s", name);
    return job;
}

struct job algorithm_job(int algorithm, size_t cutoff) {
    const char *name = BIGMUL(bigmul_algorithm_name)(algorithm);
    struct job job = {.algorithm = algorithm, .cutoff = cutoff};
    if (cutoff) {
        job.run = run_with_cutoff;
        job.function = BIGMUL(bigmul_mul_with_cutoff);
        snprintf(job.name, sizeof job.name, "%s/%zu", name, cutoff);
    } else {
        job.run = run_algorithm;
        job.function = BIGMUL(bigmul_mul_with);
        snprintf(job.name, sizeof job.name, "%s", name);
    }
    return job;
}

static struct job side_job(const struct operation *operation, struct side side, void *library,
                           const char *name, enum owner owner) {
    struct job job = {.owner = owner, .run = side.run, .operation = operation};
    job.function = library_symbol(library, side.symbol);
    snprintf(job.name, sizeof job.name, "%s", name);
    return job;
}

struct job checked_job(const struct options *options) {
    const struct operation *operation = options->operation;
    if (!operation) return algorithm_job(BIGMUL_ALGORITHM_AUTO, 0);
    struct side side = operation->checked.run ? operation->checked : operation->bigmul;
    return side_job(operation, side, bigmul_library, "bigmul", OWNER_BIGMUL);
}

static int parse_algorithm(const char *wanted) {
    char known[512] = "";
    const char *name;
    for (int algorithm = 0; (name = BIGMUL(bigmul_algorithm_name)(algorithm)); algorithm++) {
        if (strcmp(name, wanted) == 0) return algorithm;
        snprintf(known + strlen(known), sizeof known - strlen(known), " %s", name);
    }
    die(EXIT_BAD_USAGE, "unknown algorithm '%s'; there are:%s", wanted, known);
}

static size_t parse_cutoff(const char *text) {
    char *end;
    size_t cutoff = strtoul(text, &end, 10);
    if (*end || !isdigit((unsigned char)*text))
        die(EXIT_BAD_USAGE, "--cutoff takes numbers of limbs, not '%s'", text);
    return cutoff;
}

void add_bigmul_jobs(struct jobs *jobs, const struct options *options) {
    const struct words *algorithms = &options->algorithms, *cutoffs = &options->cutoffs;
    if (cutoffs->count && !algorithms->count) die(EXIT_BAD_USAGE, "--cutoff needs --algorithm");
    const struct operation *operation = options->operation;
    if (operation)
        add_job(jobs, side_job(operation, operation->bigmul, bigmul_library, "bigmul", OWNER_BIGMUL));
    else if (!algorithms->count) add_job(jobs, mpn_job("bigmul"));
    for (size_t a = 0; a < algorithms->count; a++) {
        int algorithm = parse_algorithm(algorithms->items[a]);
        if (!cutoffs->count) add_job(jobs, algorithm_job(algorithm, 0));
        for (size_t c = 0; c < cutoffs->count; c++)
            add_job(jobs, algorithm_job(algorithm, parse_cutoff(cutoffs->items[c])));
    }
}

/* `text` is [NAME=]LIB:SYMBOL, and is cut up in place. */
static struct job peer_job(char *text) {
    char *equals = strchr(text, '='), *path = equals ? equals + 1 : text;
    char *colon = strrchr(path, ':');
    if (!colon || colon == path || !colon[1] || equals == text)
        die(EXIT_BAD_USAGE, "--peer takes [NAME=]LIB:SYMBOL, not '%s'", text);
    *colon = '\0';
    if (equals) *equals = '\0';
    const char *symbol = colon + 1, *name = equals ? text : symbol;
    if (strpbrk(name, ",\"")) die(EXIT_BAD_USAGE, "a peer's name cannot hold a comma or a quote");

    struct job job = {.owner = OWNER_PEER, .run = run_mpn};
    job.mul = (mul_function *)library_symbol(open_library(path), symbol);
    snprintf(job.name, sizeof job.name, "%s", name);
    return job;
}

static void add_rivals_of(struct jobs *jobs, const struct operation *operation) {
    if (operation->gmp.run && gmp_library)
        add_job(jobs, side_job(operation, operation->gmp, gmp_library, "GMP", OWNER_GMP));
    if (operation->openssl.run && openssl_library())
        add_job(jobs,
                side_job(operation, operation->openssl, openssl_library(), "OpenSSL", OWNER_PEER));
}

void add_rival_jobs(struct jobs *jobs, const struct options *options) {
    if (options->operation) add_rivals_of(jobs, options->operation);
    else if (gmp_library) {
        struct job *gmp = add_job(jobs, (struct job){"GMP", OWNER_GMP, .run = run_mpn});
        gmp->mul = (mul_function *)library_symbol(gmp_library, "__gmpn_mul");
        /* GMP's mpn_mul does not look for a square. */
        gmp->sqr = (sqr_function *)library_symbol(gmp_library, "__gmpn_sqr");
    }
    for (size_t i = 0; i < options->peers.count; i++)
        add_job(jobs, peer_job(options->peers.items[i]));
}

double gmp_seconds(const struct jobs *jobs) {
    for (size_t i = 0; i < jobs->count; i++)
        if (jobs->items[i].owner == OWNER_GMP) return jobs->items[i].seconds;
    return NAN;
}
