/* Conversions as jobs. Written digits end where their output does, so that a fence can follow. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "family.h"
#include "fence.h"
#include "reference.h"
#include "reference_natural.h"

typedef unsigned __int128 wide;
typedef unsigned char byte;

static const char LETTERS[] = "0123456789abcdefghijklmnopqrstuvwxyz";

static void describe(const job *j, char *detail, size_t room) {
    snprintf(detail, room, ", base %d", j->base);
}

/* log2(base) 2^32, rounded down. Floating point would raise the flags that a suite watches. */
static uint64_t scaled_log2(int base) {
    uint64_t log = 31 - __builtin_clz(base), x = (uint64_t)base << (62 - log);
    for (int bit = 0; bit < 32; bit++) {
        x = (wide)x * x >> 62;
        log = 2 * log + (x >> 63);
        x >>= x >> 63;
    }
    return log;
}

/* What mpn_get_str asks for: the digits of B^un - 1, and one more byte. */
static size_t room_for_digits(const job *j) {
    uint64_t log = scaled_log2(j->base);
    return (((wide)j->un << 38) + log - 1) / log + 1;
}

static size_t room_of(const job *j) {
    size_t room = room_for_digits(j);
    if (j->operation == TO_TEXT)
        CHECK_EQUAL(bigmul_to_text_size(&room, j->base, j->up, j->un), BIGMUL_OK);
    return room;
}

/* mpn_get_str may destroy its input, so a copy of that is its second output. */
static output_lengths written_lengths(const job *j) {
    return (output_lengths){(room_of(j) + 7) / 8, j->operation == MPN_GET_STR ? j->un : 0};
}

static limb *expect_written(const job *j) {
    natural text = new_natural(written_lengths(j).first, ZERO);
    byte *digits = malloc(room_for_digits(j)), *start = (byte *)(text.p + text.n) - room_of(j);
    size_t count = reference_to_digits(digits, u_of(j), j->base);
    CHECK_THAT(count < room_of(j), "%zu digits, and room for %zu bytes", count, room_of(j));
    for (size_t i = 0; i < count; i++)
        start[i] = j->operation == TO_TEXT ? LETTERS[digits[i]] : digits[i];
    free(digits);
    return arrange_result(j, text, (natural){0});
}

static size_t get_digits(const job *j, byte *start, limb *copy) {
    memcpy(copy, j->up, j->un * sizeof *copy);
    size_t count = bigmul_mpn_get_str(start, j->base, copy, j->un), zeros = 0;
    CHECK(count <= room_of(j));
    if ((j->base & (j->base - 1)) == 0) CHECK(memcmp(copy, j->up, j->un * sizeof *copy) == 0);
    fill_with(copy, j->un, 0);
    while (zeros < count && start[zeros] == 0) zeros++;
    memmove(start, start + zeros, count - zeros);
    return count - zeros;
}

static int write_digits(const job *j, outputs out) {
    size_t room = room_of(j), count;
    byte *end = (byte *)(out.first + out.n.first), *start = end - room;
    if (j->operation == TO_TEXT) {
        int status = bigmul_to_text((char *)start, room, j->base, j->up, j->un);
        if (status != BIGMUL_OK) return status;
        count = strnlen((char *)start, room - 1) + 1;
    } else {
        count = get_digits(j, start, out.second);
    }
    memset(start + count, 0, room - count);
    for (byte *before = (byte *)out.first; before < start; *before++ = 0)
        CHECK_THAT(*before == (byte)POISON, "a write before the digits");
    return BIGMUL_OK;
}

const struct family WRITING_JOBS = {describe, written_lengths, expect_written, write_digits,
                                    .sufficient_memory = 12};

/* As many digits as always fit un limbs. */
static size_t digits_to_read(const job *j) {
    return ((wide)j->un << 38) / (scaled_log2(j->base) + 1);
}

/* Each limb x gives the first digits of x / (B - 1), so that runs of bits become runs of digits. */
static byte *draw_digits(const job *j, byte *digits) {
    size_t count = digits_to_read(j), at = 0;
    for (size_t i = 1; i <= j->un; i++) {
        limb x = j->up[j->un - i];
        for (size_t end = count * i / j->un; at < end; at++) {
            wide scaled = (wide)x * j->base;
            digits[at] = scaled >> 64;
            x = (limb)scaled + digits[at];
        }
    }
    return digits;
}

static output_lengths read_lengths(const job *j) {
    return (output_lengths){j->un + (j->operation == MPN_SET_STR), 0};
}

static limb *expect_read(const job *j) {
    byte *digits = draw_digits(j, malloc(digits_to_read(j)));
    natural value = reference_from_digits(digits, digits_to_read(j), j->base);
    free(digits);
    return arrange_result(j, value, (natural){0});
}

static int read_digits(const job *j, outputs out) {
    size_t count = digits_to_read(j), used;
    fenced pages = map_fenced(count);
    CHECK(pages.start != NULL);
    byte *digits =
        draw_digits(j, j->form == REVERSED ? (byte *)pages.start : (byte *)pages.end - count);
    int status = BIGMUL_OK;
    if (j->operation == FROM_TEXT) {
        for (size_t i = 0; i < count; i++) digits[i] = LETTERS[digits[i]];
        status = bigmul_from_text(out.first, out.n.first, &used, j->base, (char *)digits, count);
        if (status == BIGMUL_OK) CHECK_EQUAL(used, significant_limbs(out.first, out.n.first));
    } else {
        used = bigmul_mpn_set_str(out.first, digits, count, j->base);
        CHECK(used <= out.n.first && (digits[0] == 0 || out.first[used - 1] != 0));
        fill_with(out.first + used, out.n.first - used, 0);
    }
    unmap_fenced(pages);
    return status;
}

const struct family READING_JOBS = {describe, read_lengths, expect_read, read_digits,
                                    .sufficient_memory = 12};
