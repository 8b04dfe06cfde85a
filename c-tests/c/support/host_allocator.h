/* An allocator for the library that counts, poisons, fences and fails on demand. It takes no locks.
 */
#ifndef HOST_ALLOCATOR_H
#define HOST_ALLOCATOR_H

#include <stdatomic.h>
#include <stddef.h>

struct heap {
    atomic_size_t requests, live_bytes, peak_bytes;
    /* Requests fail if their number, counted from 0, is in [fail_from, fail_until). */
    size_t fail_from, fail_until;
    /* If not 0, larger requests fail too. */
    size_t largest;
    /* Called, if set, in place of a failure. */
    void (*on_failure)(void);
};
extern struct heap heap;

void use_host_allocator(void);
/* Checks that the library holds none of this memory, and resets `heap`. */
void check_heap_is_returned(void);

#endif
