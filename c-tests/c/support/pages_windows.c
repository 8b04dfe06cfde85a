#include "pages.h"

#ifdef _WIN32

#include <windows.h>

#include <psapi.h>

#include "check.h"

size_t page_size(void) {
    return 4096;
}

void *reserve_pages(size_t bytes) {
    return VirtualAlloc(NULL, bytes, MEM_RESERVE, PAGE_NOACCESS);
}

void make_writable(void *start, size_t bytes) {
    CHECK(bytes == 0 || VirtualAlloc(start, bytes, MEM_COMMIT, PAGE_READWRITE));
}

void make_read_only(void *start, size_t bytes) {
    CHECK(bytes == 0 || VirtualProtect(start, bytes, PAGE_READONLY, &(DWORD){0}));
}

void free_pages(void *start, size_t bytes) {
    (void)bytes;
    CHECK(VirtualFree(start, 0, MEM_RELEASE));
}

struct process_memory process_memory(void) {
    size_t committed = 0;
    MEMORY_BASIC_INFORMATION run;
    for (char *at = NULL; VirtualQuery(at, &run, sizeof run); at += run.RegionSize)
        if (run.State == MEM_COMMIT && run.Type == MEM_PRIVATE) committed += run.RegionSize;
    PROCESS_MEMORY_COUNTERS counters;
    CHECK(K32GetProcessMemoryInfo(GetCurrentProcess(), &counters, sizeof counters));
    return (struct process_memory){committed, counters.WorkingSetSize};
}

#endif
