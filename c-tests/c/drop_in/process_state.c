/* Starts a program in an odd state, prints the state that it is in itself, or prints its signals.
 *
 *   start PROGRAM...  ignores and blocks some signals, closes a descriptor, sets odd variables
 *   show              prints those things
 *   listen            prints each signal, and ends with 3 after SIGTERM
 */
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "expect.h"

extern char **environ;

static void start(char **program) {
    static char *variables[] = {"z=1",   "app.digits=50", "BASH_FUNC_job%%=() {  :\n}", "no sign",
                                "z=2",   "a=\xff",        "PATH=/nonexistent",          "PWD=/no",
                                "IFS=x", NULL};
    sigset_t blocked;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGUSR1);
    sigprocmask(SIG_BLOCK, &blocked, NULL);
    signal(SIGHUP, SIG_IGN);
    signal(SIGCHLD, SIG_IGN);
    close(STDIN_FILENO);
    CHECK(execve(program[0], program, variables) == 0);
}

static void show(void) {
    sigset_t blocked;
    sigprocmask(SIG_BLOCK, NULL, &blocked);
    for (int number = 1; number < 32; number++) {
        int is_ignored = signal(number, SIG_DFL) == SIG_IGN;
        printf("signal %d: %d %d\n", number, is_ignored, sigismember(&blocked, number));
    }
    for (int file = 0; file < 10; file++) printf("descriptor %d: %d\n", file, fcntl(file, F_GETFD));
    for (char **variable = environ; *variable; variable++) puts(*variable);
}

static int listen(void) {
    sigset_t all;
    siginfo_t about;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, NULL);
    setvbuf(stdout, NULL, _IOLBF, 0);
    puts("ready");
    while (sigtimedwait(&all, &about, &(struct timespec){.tv_sec = 60}) > 0) {
        printf("%d\n", about.si_signo);
        if (about.si_signo == SIGTERM) return 3;
    }
    puts("gave up");
    return 1;
}

int main(int argc, char **argv) {
    CHECK(argc > 1);
    if (!strcmp(argv[1], "start")) start(argv + 2);
    if (!strcmp(argv[1], "show")) show();
    return strcmp(argv[1], "listen") ? 0 : listen();
}
