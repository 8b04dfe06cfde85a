#include "support.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* On macOS the usual one counts whole microseconds. */
#ifdef __APPLE__
#define CLOCK CLOCK_MONOTONIC_RAW
#else
#define CLOCK CLOCK_MONOTONIC
#endif

void die(int status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fflush(stdout);
    fputs("bigmul-bench: ", stderr);
    vfprintf(stderr, format, arguments);
    fputs(status == EXIT_BAD_USAGE ? " (see --help)\n" : "\n", stderr);
    va_end(arguments);
    exit(status);
}

void *resize(void *old, size_t count, size_t size) {
    size_t bytes;
    void *items = __builtin_mul_overflow(count, size, &bytes) ? NULL : realloc(old, bytes);
    if (!items) die(EXIT_FAILED, "no memory for %zu items of %zu bytes", count, size);
    return items;
}

char *copy_text(const char *text) { return strcpy(resize(NULL, strlen(text) + 1, 1), text); }

double now(void) {
    static time_t origin; /* keeps the doubles small, and so precise to the nanosecond */
    struct timespec time;
    clock_gettime(CLOCK, &time);
    if (!origin) origin = time.tv_sec;
    return (double)(time.tv_sec - origin) + 1e-9 * (double)time.tv_nsec;
}
