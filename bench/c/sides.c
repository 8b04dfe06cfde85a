#include "sides.h"

#include "library.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int run_algorithm(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_mul_with) *mul_with = job->function;
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK)
        status = mul_with(job->algorithm, x->result, x->u, x->shape.un, x->v, x->shape.vn);
    return status;
}

static int run_with_cutoff(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_mul_with_cutoff) *mul_with = job->function;
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK)
        status =
            mul_with(job->algorithm, job->cutoff, x->result, x->u, x->shape.un, x->v, x->shape.vn);
    return status;
}

static int run_toom(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_mul_toom) *mul_toom = job->function;
    unsigned ku = job->pieces[0], kv = job->pieces[1];
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK)
        status = mul_toom(ku, kv, x->result, x->u, x->shape.un, x->v, x->shape.vn);
    return status;
}

static const struct signature MUL_WITH = {.run = run_algorithm};
static const struct signature MUL_WITH_CUTOFF = {.run = run_with_cutoff};
static const struct signature MUL_TOOM = {.run = run_toom};

struct job side_job(const struct operation *operation, struct side side, void *library,
                    const char *name, enum owner owner) {
    struct job job = {.owner = owner, .signature = side.signature, .operation = operation};
    job.function = library_symbol(library, side.symbol);
    snprintf(job.name, sizeof job.name, "%s", name);
    return job;
}

struct job mpn_job(const char *name) {
    struct job job = side_job(NULL, PRODUCT.bigmul, bigmul_library, name, OWNER_BIGMUL);
    job.sqr = BIGMUL(bigmul_mpn_sqr);
    return job;
}

struct job algorithm_job(int algorithm, size_t cutoff) {
    const char *name = BIGMUL(bigmul_algorithm_name)(algorithm);
    struct job job = {.algorithm = algorithm, .cutoff = cutoff};
    if (cutoff) {
        job.signature = &MUL_WITH_CUTOFF;
        job.function = BIGMUL(bigmul_mul_with_cutoff);
        snprintf(job.name, sizeof job.name, "%s/%zu", name, cutoff);
    } else {
        job.signature = &MUL_WITH;
        job.function = BIGMUL(bigmul_mul_with);
        snprintf(job.name, sizeof job.name, "%s", name);
    }
    return job;
}

struct job checked_job(const struct options *options) {
    const struct operation *operation = options->operation;
    if (!operation) return algorithm_job(BIGMUL_ALGORITHM_AUTO, 0);
    struct side side = operation->checked.symbol ? operation->checked : operation->bigmul;
    struct job job = side_job(operation, side, bigmul_library, "bigmul", OWNER_BIGMUL);
    require_a_shape(&job, options);
    return job;
}

static const char TOOM_PREFIX[] = "toom:";

static unsigned parse_pieces(const char *name, char **next) {
    unsigned long pieces = isdigit((unsigned char)**next) ? strtoul(*next, next, 10) : 0;
    if (pieces < 2 || pieces > 16)
        die(EXIT_BAD_USAGE, "toom:K and toom:KxL take from 2 to 16 pieces, not '%s'", name);
    return (unsigned)pieces;
}

static struct job toom_job(char *name) {
    struct job job = {.signature = &MUL_TOOM, .function = BIGMUL(bigmul_mul_toom)};
    char *next = name + strlen(TOOM_PREFIX);
    job.pieces[0] = job.pieces[1] = parse_pieces(name, &next);
    if (*next == 'x') next++, job.pieces[1] = parse_pieces(name, &next);
    if (*next) die(EXIT_BAD_USAGE, "expected toom:K or toom:KxL, not '%s'", name);
    snprintf(job.name, sizeof job.name, "%s", name);
    return job;
}

static int parse_algorithm(const char *wanted) {
    char known[512] = "";
    const char *name;
    for (int algorithm = 0; (name = BIGMUL(bigmul_algorithm_name)(algorithm)); algorithm++) {
        if (strcmp(name, wanted) == 0) return algorithm;
        snprintf(known + strlen(known), sizeof known - strlen(known), " %s", name);
    }
    die(EXIT_BAD_USAGE, "unknown algorithm '%s'; there are:%s toom:KxL", wanted, known);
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
    if (operation) {
        struct job job =
            side_job(operation, operation->bigmul, bigmul_library, "bigmul", OWNER_BIGMUL);
        require_a_shape(add_job(jobs, job), options);
    } else if (!algorithms->count) {
        add_job(jobs, mpn_job("bigmul"));
    }
    for (size_t a = 0; a < algorithms->count; a++) {
        if (strncmp(algorithms->items[a], TOOM_PREFIX, strlen(TOOM_PREFIX)) == 0) {
            if (cutoffs->count) die(EXIT_BAD_USAGE, "%s takes no --cutoff", algorithms->items[a]);
            add_job(jobs, toom_job(algorithms->items[a]));
            continue;
        }
        int algorithm = parse_algorithm(algorithms->items[a]);
        if (!cutoffs->count) add_job(jobs, algorithm_job(algorithm, 0));
        for (size_t c = 0; c < cutoffs->count; c++)
            add_job(jobs, algorithm_job(algorithm, parse_cutoff(cutoffs->items[c])));
    }
}
