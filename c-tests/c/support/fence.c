#include "fence.h"

#include <sys/mman.h>
#include <unistd.h>

fenced map_fenced(size_t bytes) {
    size_t page = sysconf(_SC_PAGESIZE), inside = (bytes + page - 1) / page * page;
    char *block = mmap(NULL, inside + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (block == MAP_FAILED) return (fenced){NULL, NULL};
    CHECK(mprotect(block + page, inside, PROT_READ | PROT_WRITE) == 0);
    return (fenced){(limb *)(block + page), (limb *)(block + page + inside)};
}

void unmap_fenced(fenced f) {
    size_t page = sysconf(_SC_PAGESIZE);
    CHECK(munmap((char *)f.start - page, (f.end - f.start) * sizeof(limb) + 2 * page) == 0);
}

fenced read_only_operand(size_t n, kind k) {
    fenced f = map_fenced(n * sizeof(limb));
    CHECK(f.start != NULL);
    fill(f.start, f.end - f.start, k);
    CHECK(mprotect(f.start, (f.end - f.start) * sizeof(limb), PROT_READ) == 0);
    return f;
}
