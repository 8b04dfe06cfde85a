/* Closes descriptors before its first product, and then opens a file, which takes the lowest free
 * one. The arguments are "N" or "N and up", and that file. */
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <unistd.h>

void __gmpn_sqr(uint64_t *rp, const uint64_t *up, long n);

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    char *rest;
    int first = strtol(argv[1], &rest, 10), last = *rest ? 1023 : first;
    for (int file = first; file <= last; file++) close(file);
    if (open(argv[2], O_WRONLY | O_CREAT | O_TRUNC, 0600) < 0) return 2;

    uint64_t u[2] = {3, 0}, square[4];
    __gmpn_sqr(square, u, 2);
    return square[0] != 9;
}
