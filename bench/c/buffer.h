/* One input or output of a call, on the heap or between pages that fault when touched. */
#ifndef BUFFER_H
#define BUFFER_H

#include "support.h"

/* A page is longer than most buffers, so a guard can touch only one end of each at a time. */
enum placement { GUARD_AT_END, GUARD_AT_START, ON_HEAP };

struct buffer {
    const char *name;
    enum { INPUT, OUTPUT, SCRATCH } role;
    bool holds_digits; /* of a byte each, in place of limbs */
    size_t count;
    size_t spare; /* on the heap, further items that bigmul's checked functions use */

    void *data;
    void *expected; /* of an output, once it is known */
    char *mapping;  /* with its guards; NULL on the heap */
    size_t mapped_bytes;
};

/* Sets `data` to resident, poisoned memory. */
void allocate_buffer(struct buffer *buffer, enum placement placement);
void free_buffer(struct buffer *buffer);
void poison_buffer(struct buffer *buffer);

/* Fills an input. Between guards, it is read-only afterwards. */
void write_input(struct buffer *buffer, const void *data);

size_t item_bytes(const struct buffer *buffer);
size_t buffer_bytes(const struct buffer *buffer);
const char *item_name(const struct buffer *buffer);

/* An item of `data`, which is laid out as the buffer is. */
limb item_at(const struct buffer *buffer, const void *data, size_t index);

#endif
