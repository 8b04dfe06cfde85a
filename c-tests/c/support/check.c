#include "check.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#ifdef _WIN32
#include <fcntl.h>
#define pipe(ends) _pipe(ends, 4096, _O_BINARY)
#endif

INHERITED struct options options = {.seed = 1, .workers = 1};

void fail_at(const char *file, int line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    printf("%s:%d: ", file, line);
    vprintf(format, arguments);
    printf("\n");
    va_end(arguments);
    fflush(stdout);
    _exit(EXIT_FAILURE);
}

void check_equal_at(const char *file, int line, const char *what, uint64_t actual,
                    uint64_t expected) {
    if (actual != expected)
        fail_at(file, line, "%s is %#" PRIx64 ", not %#" PRIx64, what, actual, expected);
}

void skip(const char *reason) {
    note("%s", reason);
    _exit(EXIT_SKIPPED);
}

void note(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(shared_note(), NOTE_BYTES, format, arguments);
    va_end(arguments);
}

int run_and_read_errors(void (*body)(void *), void *argument, char *errors, size_t room) {
    int ends[2], own = dup(STDERR_FILENO);
    CHECK(own >= 0 && pipe(ends) == 0 && dup2(ends[1], STDERR_FILENO) >= 0);
    int status = run_in_child(body, argument);
    CHECK(dup2(own, STDERR_FILENO) >= 0);
    close(own), close(ends[1]);
    ssize_t length = read(ends[0], errors, room - 1);
    CHECK(length >= 0);
    errors[length] = '\0';
    close(ends[0]);
    return status;
}
