#include "operands.h"

#include "library.h"
#include "limbs.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

void free_operands(struct operands *operands) {
    for (size_t i = 0; i < operands->buffer_count; i++) free_buffer(&operands->buffers[i]);
    free(operands->mpz.limbs);
    free(operands->chain.residue);
    if (operands->prepared) BIGMUL(bigmul_modulus_free)(operands->prepared);
}

void *add_buffer(struct operands *operands, struct buffer buffer) {
    assert(operands->buffer_count < MAX_BUFFERS);
    allocate_buffer(&buffer, operands->placement);
    operands->buffers[operands->buffer_count++] = buffer;
    return buffer.data;
}

limb *add_input(struct operands *operands, const char *name, size_t count, limb seed) {
    limb *limbs = add_buffer(operands, (struct buffer){name, INPUT, .count = count});
    fill_random(limbs, count, seed);
    return limbs;
}

limb *add_output(struct operands *operands, const char *name, size_t count) {
    return add_buffer(operands, (struct buffer){name, OUTPUT, .count = count});
}

struct mpz as_mpz(limb *limbs, size_t count) {
    return (struct mpz){(int)count, (int)significant_limbs(limbs, count), limbs};
}

void add_mpz(struct operands *operands, size_t count) {
    operands->mpz = (struct mpz){(int)count, 0, resize(NULL, count, sizeof(limb))};
    memset(operands->mpz.limbs, 0xff, count * sizeof(limb)); /* makes it resident */
}

void take_mpz(struct operands *operands, size_t count) {
    size_t used = (size_t)operands->mpz.count;
    if (used <= count) {
        memcpy(operands->result, operands->mpz.limbs, used * sizeof(limb));
        zero_from(operands->result, used, count);
    }
    operands->mpz.count = 0;
}

void poison_outputs(struct operands *operands) {
    for (size_t i = 0; i < operands->buffer_count; i++)
        if (operands->buffers[i].role == OUTPUT) poison_buffer(&operands->buffers[i]);
    operands->length = 0;
}

void copy_inputs(struct operands *to, const struct operands *from) {
    for (size_t i = 0; i < to->buffer_count; i++)
        if (to->buffers[i].role == INPUT) write_input(&to->buffers[i], from->buffers[i].data);
}

void expect_outputs_of(struct operands *operands, const struct operands *right) {
    for (size_t i = 0; i < operands->buffer_count; i++) {
        struct buffer *buffer = &operands->buffers[i];
        if (buffer->role != OUTPUT) continue;
        buffer->expected = resize(buffer->expected, buffer_bytes(buffer), 1);
        memcpy(buffer->expected, right->buffers[i].data, buffer_bytes(buffer));
    }
    operands->expected_length = right->length;
    operands->is_solved = true;
}

limb digest_inputs(const struct operands *operands) {
    limb digest = 0;
    for (size_t i = 0; i < operands->buffer_count; i++) {
        const struct buffer *buffer = &operands->buffers[i];
        for (size_t at = 0; buffer->role == INPUT && at < buffer->count; at++)
            digest =
                (digest ^ digest >> 29 ^ item_at(buffer, buffer->data, at)) * 0x9e3779b97f4a7c15;
    }
    return digest;
}
