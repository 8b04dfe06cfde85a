/* Lists the mpz calls that finish under a tight cap on address space, after which the host can
 * still use the room that it had. */
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "mpz_calls.h"

static void leave_room_for(size_t bytes) {
    size_t pages;
    FILE *sizes = fopen("/proc/self/statm", "r");
    CHECK(sizes && fscanf(sizes, "%zu", &pages) == 1 && fclose(sizes) == 0);
    bytes += pages * (size_t)getpagesize();
    CHECK(setrlimit(RLIMIT_AS, &(struct rlimit){bytes, bytes}) == 0);
}

static int finishes(const struct call *call, size_t n, size_t room) {
    int status;
    if (fork() == 0) {
        operands o = new_operands(call, n);
        CHECK(setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}) == 0 && close(STDERR_FILENO) == 0);
        leave_room_for(room);
        for (int round = 0; round < 2; round++) call->run(&o);
        mpz_clears(o.a, o.b, o.x, o.y, NULL);
        malloc_trim(0);
        _exit(mmap(NULL, room / 2, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) == MAP_FAILED);
    }
    return wait(&status) > 0 && status == 0;
}

int main(int argc, char **argv) {
    CHECK(argc == 2);
    for (const struct call *call = calls; call < calls + COUNT(calls); call++) {
        for (size_t n = 300; n <= strtoul(argv[1], NULL, 10) / (call->slow ? 10 : 1); n *= 3) {
            for (size_t room = 16 * n; room <= 1024 * n; room *= 2) {
                if (finishes(call, n, room))
                    printf("%s (%td) of %zu limbs in %zu bytes\n", call->name, call - calls, n, room);
            }
        }
    }
    return 0;
}
