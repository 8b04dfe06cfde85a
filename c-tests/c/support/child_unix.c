#include "check.h"

#ifndef _WIN32

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/times.h>
#include <sys/wait.h>
#include <unistd.h>

static char *shared;

void prepare_for_children(void) {
    shared = mmap(NULL, NOTE_BYTES, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    CHECK(shared != MAP_FAILED);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
}

char *shared_note(void) {
    return shared;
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

bool exited_with(int status, int code) {
    return WIFEXITED(status) && WEXITSTATUS(status) == code;
}

bool was_aborted(int status) {
    return WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT;
}

const char *cause_of_crash(int status) {
    return WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : NULL;
}

double seconds_of_children(void) {
    struct tms used;
    times(&used);
    return (double)(used.tms_cutime + used.tms_cstime) / sysconf(_SC_CLK_TCK);
}

#endif
