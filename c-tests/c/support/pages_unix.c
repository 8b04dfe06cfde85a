#include "pages.h"

#ifndef _WIN32

#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "check.h"

size_t page_size(void) {
    return sysconf(_SC_PAGESIZE);
}

void *reserve_pages(size_t bytes) {
    void *start = mmap(NULL, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return start == MAP_FAILED ? NULL : start;
}

void make_writable(void *start, size_t bytes) {
    CHECK(mprotect(start, bytes, PROT_READ | PROT_WRITE) == 0);
}

void make_read_only(void *start, size_t bytes) {
    CHECK(mprotect(start, bytes, PROT_READ) == 0);
}

void free_pages(void *start, size_t bytes) {
    CHECK(munmap(start, bytes) == 0);
}

struct process_memory process_memory(void) {
    size_t mapped, resident, page = page_size();
    FILE *statm = fopen("/proc/self/statm", "r");
    CHECK(statm != NULL && fscanf(statm, "%zu %zu", &mapped, &resident) == 2);
    fclose(statm);
    return (struct process_memory){mapped * page, resident * page};
}

#endif
