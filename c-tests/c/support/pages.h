/* Pages straight from the system. Each system has its own file. */
#ifndef PAGES_H
#define PAGES_H

#include <stddef.h>

size_t page_size(void);
/* Addresses that fault when touched, or null if the system has no room. */
void *reserve_pages(size_t bytes);
void make_writable(void *start, size_t bytes);
void make_read_only(void *start, size_t bytes);
/* Takes all that one call of reserve_pages gave. */
void free_pages(void *start, size_t bytes);

/* The whole process, in bytes, as the system counts it. */
struct process_memory {
    size_t mapped, resident;
};
struct process_memory process_memory(void);

#endif
