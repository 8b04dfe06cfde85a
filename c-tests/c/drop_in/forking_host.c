/* Squares three times, forks a child that squares once, and closes stderr at exit as coreutils do. */
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

void __gmpn_sqr(unsigned long *rp, const unsigned long *up, long n);

static void close_stderr(void) {
    close(STDERR_FILENO);
}

int main(void) {
    unsigned long u[5] = {1, 2, 3, 4, 5}, square[10];
    atexit(close_stderr);
    for (int i = 0; i < 3; i++) __gmpn_sqr(square, u, 5);
    if (fork() == 0) __gmpn_sqr(square, u, 2);
    wait(NULL);
    return 0;
}
