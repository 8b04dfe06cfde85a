#include "host_allocator.h"

#include <string.h>

#include "fence.h"

struct heap heap;

/* A block ends at its fence, whatever alignment that gives it, and follows this header. */
struct header {
    fenced pages;
    size_t size;
};

static void *allocate(size_t size) {
    size_t request = heap.requests++;
    bool too_large = heap.largest && size > heap.largest;
    if (too_large || (heap.fail_from <= request && request < heap.fail_until)) {
        if (heap.on_failure) heap.on_failure();
        return NULL;
    }
    fenced block = map_fenced(sizeof(struct header) + size);
    if (!block.start) return NULL;
    /* As doubles these are NaNs, and as residues out of range. */
    fill_with(block.start, block.end - block.start, ~(limb)0x5a5a5a5a);

    size_t live = heap.live_bytes += size, peak = heap.peak_bytes;
    while (peak < live && !atomic_compare_exchange_weak(&heap.peak_bytes, &peak, live)) {}

    char *pointer = (char *)block.end - size;
    memcpy(pointer - sizeof(struct header), &(struct header){block, size}, sizeof(struct header));
    return pointer;
}

static void release(void *pointer, size_t size) {
    struct header header;
    memcpy(&header, (char *)pointer - sizeof header, sizeof header);
    CHECK_THAT(header.size == size, "%zu bytes were released as %zu", header.size, size);
    heap.live_bytes -= size;
    unmap_fenced(header.pages);
}

void use_host_allocator(void) {
    CHECK_EQUAL(bigmul_set_allocator(allocate, release), BIGMUL_OK);
}

void check_heap_is_returned(void) {
    CHECK_THAT(heap.live_bytes == 0, "%zu bytes leaked", (size_t)heap.live_bytes);
    heap = (struct heap){0};
}
