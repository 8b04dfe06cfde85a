/* GMP forbids most overlaps of output and input, but a working program may rely on those that
 * GMP 6.2.1 for x86-64 gets right. The ranges here were found by trying every offset on it. An
 * offset is the distance in limbs from the start of the output to the start of an input. */
#include "harness.h"

typedef enum {
    ON_MUL,
    ON_MUL_N,
    ON_SQR,
    ON_MULLO_N,
    ON_MUL_1,
    ON_ADDMUL_1,
    ON_SUBMUL_1,
    ON_ADD_N,
    ON_SUB_N
} function;
typedef enum { FIRST = 1, SECOND = 2, BOTH = 3 } inputs;

static limb apply(function f, limb *r, const limb *u, ptrdiff_t un, const limb *v, ptrdiff_t vn) {
    const limb factor = 0xfedcba9876543211;
    switch (f) {
    case ON_MUL: return bigmul_mpn_mul(r, u, un, v, vn);
    case ON_MUL_N: return bigmul_mpn_mul_n(r, u, v, un), 0;
    case ON_SQR: return bigmul_mpn_sqr(r, u, un), 0;
    case ON_MULLO_N: return bigmul_mpn_mullo_n(r, u, v, un), 0;
    case ON_MUL_1: return bigmul_mpn_mul_1(r, u, un, factor);
    case ON_ADDMUL_1: return bigmul_mpn_addmul_1(r, u, un, factor);
    case ON_SUBMUL_1: return bigmul_mpn_submul_1(r, u, un, factor);
    case ON_ADD_N: return bigmul_mpn_add_n(r, u, v, un);
    default: return bigmul_mpn_sub_n(r, u, v, un);
    }
}

static ptrdiff_t output_limbs(function f, ptrdiff_t un, ptrdiff_t vn) {
    return f <= ON_SQR ? un + vn : un;
}

/* Compares with the same call on separate buffers, which the other suites check. */
static void check_at(function f, ptrdiff_t un, ptrdiff_t vn, inputs moved, ptrdiff_t offset) {
    note("function %d, %td by %td limbs, inputs %d at offset %td", f, un, vn, moved, offset);
    ptrdiff_t len = 2 * un + output_limbs(f, un, vn);
    limb *memory = new_operand(len, RANDOM), *expected = new_limbs(len), *before = new_limbs(len);
    limb *apart = new_operand(un, RANDOM);
    memcpy(expected, memory, len * sizeof(limb)), memcpy(before, memory, len * sizeof(limb));
    limb *copy = before + un + offset, *inside = memory + un + offset;
    limb returned = apply(f, expected + un, moved & FIRST ? copy : apart, un,
                          moved & SECOND ? copy : apart, vn);
    CHECK_EQUAL(apply(f, memory + un, moved & FIRST ? inside : apart, un,
                      moved & SECOND ? inside : apart, vn),
                returned);
    CHECK(memcmp(memory, expected, len * sizeof(limb)) == 0);
    free(memory), free(expected), free(before), free(apart);
}

/* The offsets from `least` on: all of them for short operands, and both ends for long ones. */
static void check_from(function f, ptrdiff_t un, ptrdiff_t vn, inputs moved, ptrdiff_t least) {
    ptrdiff_t end = output_limbs(f, un, vn);
    least = MAX(least, 1 - (moved == SECOND ? vn : un));
    for (ptrdiff_t offset = least; offset < end; offset++)
        if (offset < least + 3 || offset >= end - 3 || un <= (ptrdiff_t)unless_quick(40, 10))
            check_at(f, un, vn, moved, offset);
}

static ptrdiff_t next_length(ptrdiff_t n) {
    return n < (ptrdiff_t)unless_quick(44, 18) ? n + 1 : n * 2 - 3;
}
#define EACH_LENGTH(n) \
    for (ptrdiff_t n = 1; n < (ptrdiff_t)unless_quick(6000, 300); n = next_length(n))

TEST(products) {
    EACH_LENGTH(un) {
        for (ptrdiff_t vn = 1; vn <= un; vn = next_length(vn)) {
            check_from(ON_MUL, un, vn, FIRST, vn == 1 ? -1 : vn == 2 ? 1 : un + vn - 2);
            /* GMP cuts an operand of over 500 limbs into blocks, which allows more. */
            if (un > 500 && vn > 2) check_from(ON_MUL, un, vn, FIRST, MAX(vn, 250));
            check_from(ON_MUL, un, vn, SECOND, vn <= 2 ? -1 : un);
        }
        check_from(ON_MUL_N, un, un, FIRST, un <= 2 ? un - 1 : 2 * un - 2);
        check_from(ON_MUL_N, un, un, SECOND, un <= 2 ? -1 : un);
        check_from(ON_MUL_N, un, un, BOTH, un <= 2 ? un - 1 : 2 * un - 2);
    }
}

TEST(squares) {
    EACH_LENGTH(n) check_from(ON_SQR, n, n, FIRST, n <= 2 ? -1 : n == 3 ? 0 : 2 * n - 2);
}

/* What GMP's Toom-Cook code allows varies with the shape, so these try the whole range. */
TEST(long_products_anywhere) {
    static const ptrdiff_t shapes[][2] = {{64, 40}, {100, 33}, {200, 33}, {200, 200}, {1000, 200}};
    for (size_t i = 0; i < COUNT(shapes); i++) {
        ptrdiff_t un = shapes[i][0], vn = shapes[i][1];
        for (ptrdiff_t offset = un == vn ? 1 - un : 0; offset < un + vn; offset += un / 7) {
            if (un == vn) check_at(ON_SQR, un, un, FIRST, offset);
            if (offset >= 0) check_at(ON_MUL, un, vn, FIRST, offset);
            if (offset >= 0) check_at(ON_MUL, un, vn, SECOND, offset);
        }
    }
}

TEST(low_halves) {
    EACH_LENGTH(n) {
        for (inputs moved = FIRST; moved <= BOTH; moved++)
            check_from(ON_MULLO_N, n, n, moved, n <= 3 || n > 16 ? -n : n - 3);
    }
}

TEST(linear_functions) {
    EACH_LENGTH(n) {
        for (function f = ON_MUL_1; f <= ON_SUBMUL_1; f++) check_from(f, n, n, FIRST, -1);
        for (function f = ON_ADD_N; f <= ON_SUB_N; f++)
            for (inputs moved = FIRST; moved <= BOTH; moved++)
                check_from(f, n, n, moved, n <= 4 ? -n : 0);
    }
}
