/* What every part of the benchmark needs. */
#ifndef SUPPORT_H
#define SUPPORT_H

#include <bigmul.h>
#include <stdbool.h>
#include <stddef.h>

typedef bigmul_limb_t limb;

enum { EXIT_FAILED = 1, EXIT_BAD_USAGE = 2 };

/* Prints one line on standard error and exits with `status`. */
_Noreturn void die(int status, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Room for `count` items of `size` bytes, keeping those at `old` (or NULL). Dies if there is none. */
void *resize(void *old, size_t count, size_t size);

char *copy_text(const char *text);

/* A monotonic clock, in seconds. */
double now(void);

#endif
