/* bigmul, GMP and the peers are all opened at run time, each with private symbols. So all are
 * called the same way, none can replace another's functions, and building needs no GMP. */
#ifndef LIBRARY_H
#define LIBRARY_H

#include "options.h"

/* Opens bigmul and GMP, but runs none of their code. */
void open_libraries(const struct options *options);

/* The path of a file in this program's own directory, after links are followed. Both the build and
 * `make install` put the plotter there, and a link to the library. */
char *beside_program(const struct options *options, const char *name);

/* The library at `path`, and its symbol `name`. Both die on failure. */
void *open_library(const char *path);
void *library_symbol(void *library, const char *name);

extern void *bigmul_library;
extern void *gmp_library; /* NULL without GMP */

/* Opened on first use; NULL without OpenSSL. */
void *openssl_library(void);

/* A function of bigmul.h, with its declared type: BIGMUL(bigmul_isa)(). The look-up is slow. */
#define BIGMUL(function) ((__typeof__(function) *)library_symbol(bigmul_library, #function))

#endif
