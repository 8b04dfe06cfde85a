#include "buffer.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* When they are timed, experimental peers may read and write whole vectors past the end. */
enum { SLACK_BYTES = 128 };
/* A multiple of every size of page. */
enum { GUARD_BYTES = 1 << 16 };
enum { POISON = 0xa5 };

size_t item_bytes(const struct buffer *buffer) { return buffer->holds_digits ? 1 : sizeof(limb); }

size_t buffer_bytes(const struct buffer *buffer) { return buffer->count * item_bytes(buffer); }

const char *item_name(const struct buffer *buffer) {
    return buffer->holds_digits ? "digit" : "limb";
}

limb item_at(const struct buffer *buffer, const void *data, size_t index) {
    return buffer->holds_digits ? ((const unsigned char *)data)[index]
                                : ((const limb *)data)[index];
}

static void allow(const struct buffer *buffer, int access) {
    size_t inside = buffer->mapped_bytes - 2 * GUARD_BYTES;
    if (mprotect(buffer->mapping + GUARD_BYTES, inside, access) != 0)
        die(EXIT_FAILED, "cannot set guard pages: %s", strerror(errno));
}

static void map_between_guards(struct buffer *buffer, enum placement placement) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE), bytes = buffer_bytes(buffer);
    size_t inside = (bytes + page - 1) / page * page;
    buffer->mapped_bytes = inside + 2 * GUARD_BYTES;
    buffer->mapping = mmap(NULL, buffer->mapped_bytes, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0);
    if (buffer->mapping == MAP_FAILED) die(EXIT_FAILED, "no memory for %zu bytes", bytes);
    allow(buffer, PROT_READ | PROT_WRITE);
    buffer->data = buffer->mapping + GUARD_BYTES + (placement == GUARD_AT_END ? inside - bytes : 0);
}

void allocate_buffer(struct buffer *buffer, enum placement placement) {
    if (placement == ON_HEAP) {
        /* Plain malloc, with the alignment and the small pages that a caller's numbers have. */
        size_t beyond = buffer->spare * item_bytes(buffer) + SLACK_BYTES;
        buffer->data = resize(NULL, buffer_bytes(buffer) + beyond, 1);
        memset((char *)buffer->data + buffer_bytes(buffer), 0, beyond);
    } else {
        map_between_guards(buffer, placement);
    }
    poison_buffer(buffer);
}

void free_buffer(struct buffer *buffer) {
    if (buffer->mapping) munmap(buffer->mapping, buffer->mapped_bytes);
    else free(buffer->data);
    free(buffer->expected);
}

void poison_buffer(struct buffer *buffer) { memset(buffer->data, POISON, buffer_bytes(buffer)); }

void write_input(struct buffer *buffer, const void *data) {
    if (buffer->mapping) allow(buffer, PROT_READ | PROT_WRITE);
    memcpy(buffer->data, data, buffer_bytes(buffer));
    if (buffer->mapping) allow(buffer, PROT_READ);
}
