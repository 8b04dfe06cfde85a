#include "check.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { NOTE_BYTES = 512, SECONDS_UNTIL_HUNG = 600 };

struct options options = {.seed = 1, .workers = 1};
static char *shared_note;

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

void share_notes_with_children(void) {
    shared_note = mmap(NULL, NOTE_BYTES, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    CHECK(shared_note != MAP_FAILED);
}

void note(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(shared_note, NOTE_BYTES, format, arguments);
    va_end(arguments);
}

const char *last_note(void) {
    return shared_note;
}

static void interrupt_wait(int signal) {
    (void)signal;
}

int run_in_child(void (*body)(void *), void *argument) {
    fflush(stdout);
    pid_t child = fork();
    CHECK(child >= 0);
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        body(argument);
        fflush(stdout);
        _exit(EXIT_SUCCESS);
    }

    /* The parent keeps the time, because a hung child may have blocked its signals. */
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = interrupt_wait}, NULL);
    alarm(SECONDS_UNTIL_HUNG);
    int status;
    while (waitpid(child, &status, 0) < 0) {
        CHECK(errno == EINTR);
        printf("no end after %d seconds\n", SECONDS_UNTIL_HUNG);
        kill(child, SIGKILL);
    }
    alarm(0);
    return status;
}
