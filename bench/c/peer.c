#include "peer.h"

#include "library.h"
#include "operation.h"
#include "sides.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

struct peer parse_peer(const char *text) {
    char *copy = copy_text(text), *equals = strchr(copy, '='), *path = equals ? equals + 1 : copy;
    char *colon = strrchr(path, ':'), *at = colon ? strchr(colon, '@') : NULL;
    if (!colon || colon == path || !colon[1] || at == colon + 1 || equals == copy)
        die(EXIT_BAD_USAGE, "--peer takes [NAME=]LIB:SYMBOL[@SIGNATURE], not '%s'", text);
    *colon = '\0';
    if (equals) *equals = '\0';
    if (at) *at = '\0';
    struct peer peer = {equals ? copy : colon + 1, path, colon + 1, at ? at + 1 : NULL};
    if (strpbrk(peer.name, ",\""))
        die(EXIT_BAD_USAGE, "a peer's name cannot hold a comma or a quote");
    return peer;
}

static const struct signature *find_signature(const struct operation *operation, const char *name) {
    const struct signature *const *signature = operation->peer_signatures;
    while (*signature && name && strcmp(name, (*signature)->name) != 0) signature++;
    return *signature;
}

const struct operation *operation_of(const struct peer *peer) {
    if (find_signature(&PRODUCT, peer->signature)) return NULL;
    for (const struct operation *const *operation = OPERATIONS; *operation; operation++)
        if (find_signature(*operation, peer->signature)) return *operation;
    die(EXIT_BAD_USAGE, "unknown signature '%s'", peer->signature);
}

const char *signature_names(const struct operation *operation) {
    static char names[64];
    *names = '\0';
    for (const struct signature *const *signature = operation->peer_signatures; *signature;
         signature++)
        snprintf(names + strlen(names), sizeof names - strlen(names), "%s@%s", *names ? " " : "",
                 (*signature)->name);
    return names;
}

void add_peer_jobs(struct jobs *jobs, const struct options *options) {
    const struct operation *operation = options->operation ? options->operation : &PRODUCT;
    for (size_t i = 0; i < options->peers.count; i++) {
        const struct peer *peer = &options->peers.items[i];
        struct side side = {peer->symbol, find_signature(operation, peer->signature)};
        if (!*operation->peer_signatures)
            die(EXIT_BAD_USAGE, "operation '%s' takes no --peer", operation->name);
        if (!side.signature)
            die(EXIT_BAD_USAGE, "a peer for '%s' has the signature %s, not @%s", operation->name,
                signature_names(operation), peer->signature);
        void *library = open_library(peer->library);
        require_a_shape(
            add_job(jobs, side_job(options->operation, side, library, peer->name, OWNER_PEER)),
            options);
    }
}

static char last_words[256];

static void say_last_words(int signal) {
    (void)signal;
    ssize_t written = write(STDERR_FILENO, last_words, strlen(last_words));
    (void)written;
    _exit(EXIT_FAILED);
}

void blame_crashes_on(const struct job *job, struct shape shape) {
    static const int SIGNALS[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE};
    enum { COUNT = sizeof SIGNALS / sizeof *SIGNALS };
    static struct sigaction before[COUNT];
    bool was_blaming = *last_words, blames = job && job->owner == OWNER_PEER;
    *last_words = '\0';
    if (blames)
        snprintf(last_words, sizeof last_words,
                 "bigmul-bench: %s crashed at %s. It was called as @%s; --mode check tells more\n",
                 job->name, shape_name(shape), job->signature->name);
    for (size_t i = 0; i < COUNT && blames != was_blaming; i++)
        if (blames)
            sigaction(SIGNALS[i], &(struct sigaction){.sa_handler = say_last_words}, &before[i]);
        else sigaction(SIGNALS[i], &before[i], NULL);
}
