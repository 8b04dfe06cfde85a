/* What the command line asks for. */
#ifndef OPTIONS_H
#define OPTIONS_H

#include "shape.h"

struct words {
    char **items;
    size_t count;
};

struct peer {
    const char *name, *library, *symbol;
    const char *signature; /* NULL: the operation's default */
};

struct peers {
    struct peer *items;
    size_t count;
};

struct options {
    char **argv; /* untouched, to start fresh processes with */
    const struct mode *mode;
    const struct operation *operation; /* NULL: a product, or in mode "operations" several */
    struct shapes shapes;
    bool has_default_shapes;
    struct words algorithms, cutoffs;
    struct peers peers;
    const char *plot;    /* NULL: none */
    const char *library; /* NULL: the one beside this program */
    const char *gmp;     /* NULL: the system's, if there is one */
    double seconds_per_row;
    bool csv;
};

#endif
