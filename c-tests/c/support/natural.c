#include "natural.h"

#include <stdlib.h>
#include <string.h>

#include "reference.h"

static _Thread_local struct {
    limb **blocks;
    size_t count, room;
} owned;

static natural own(limb *p, size_t n) {
    if (owned.count == owned.room) {
        owned.room = 2 * owned.room + 16;
        owned.blocks = realloc(owned.blocks, owned.room * sizeof *owned.blocks);
        CHECK(owned.blocks != NULL);
    }
    owned.blocks[owned.count++] = p;
    return (natural){p, n};
}

size_t naturals_mark(void) {
    return owned.count;
}

void free_naturals_since(size_t mark) {
    while (owned.count > mark) free(owned.blocks[--owned.count]);
}

natural new_natural(size_t n, kind k) {
    return own(new_operand(n, k), n);
}

natural small_natural(limb value) {
    natural x = new_natural(1, ZERO);
    x.p[0] = value;
    return x;
}

natural power_of_two(size_t exponent) {
    natural x = new_natural(exponent / 64 + 1, ZERO);
    x.p[x.n - 1] = (limb)1 << exponent % 64;
    return x;
}

natural trimmed(natural x) {
    return (natural){x.p, significant_limbs(x.p, x.n)};
}

natural resized(natural x, size_t n) {
    x = trimmed(x);
    CHECK_THAT(x.n <= n, "a number of %zu limbs has room for %zu", x.n, n);
    natural copy = new_natural(n, ZERO);
    if (x.n > 0) memcpy(copy.p, x.p, x.n * sizeof *x.p);
    return copy;
}

natural sum_of(natural x, natural y) {
    natural sum = resized(x, MAX(x.n, y.n) + 1);
    reference_add_n(sum.p, sum.p, resized(y, sum.n).p, sum.n);
    return trimmed(sum);
}

natural difference_of(natural x, natural y) {
    natural difference = resized(x, x.n);
    CHECK_EQUAL(reference_sub_n(difference.p, x.p, resized(y, x.n).p, x.n), 0);
    return trimmed(difference);
}

natural product_of(natural x, natural y) {
    return trimmed(own(reference_mul(x.p, x.n, y.p, y.n), x.n + y.n));
}

natural shifted_down(natural x, unsigned bits) {
    natural y = resized(x, x.n + 1);
    for (size_t i = 0; i < x.n; i++)
        y.p[i] = ((unsigned __int128)y.p[i + 1] << 64 | y.p[i]) >> bits;
    return trimmed(y);
}

int compare_naturals(natural x, natural y) {
    for (size_t i = MAX(x.n, y.n); i-- > 0;) {
        limb a = i < x.n ? x.p[i] : 0, b = i < y.n ? y.p[i] : 0;
        if (a != b) return a < b ? -1 : 1;
    }
    return 0;
}
