/* Up to 10 limbs, no branch and no address depends on the operands' values. */
#include "harness.h"
#include "stepper.h"

enum { MOST = 10 };
static limb r[2 * MOST], u[MOST], v[MOST];
#define R ((uint64_t)r)
#define U ((uint64_t)u)
#define V ((uint64_t)v)

TEST(every_small_product) {
    for (size_t un = 1; un <= MOST; un++) {
        for (size_t vn = 1; vn <= MOST; vn++) {
            note("%zu by %zu limbs", un, vn);
            CHECK(is_constant_time(CALL(bigmul_mpn_mul, R, U, un, V, vn), u, un, v, vn));
            if (!options.quick || un + vn == MOST + 5)
                CHECK(is_constant_time(CALL(bigmul_mul, R, U, un, V, vn), u, un, v, vn));
        }
        CHECK(is_constant_time(CALL(bigmul_mpn_mul_n, R, U, V, un), u, un, v, un));
    }
}

TEST(every_small_square) {
    for (size_t n = 1; n <= MOST; n++) {
        note("%zu limbs", n);
        CHECK(is_constant_time(CALL(bigmul_mpn_sqr, R, U, n), u, n, u, n));
        CHECK(is_constant_time(CALL(bigmul_mul, R, U, n, U, n), u, n, u, n));
    }
}

static volatile limb table[16];

static void branch_on(const limb *secret) {
    if (*secret & 1) table[0] = 1;
}

static void look_up(const limb *secret) {
    table[*secret % COUNT(table)] = 1;
}
static void add_up(const limb *secret) {
    table[0] += *secret;
}

TEST(the_traces_show_a_leak) {
    CHECK(!is_constant_time(CALL(branch_on, U), u, 1, v, 1));
    CHECK(!is_constant_time(CALL(look_up, U), u, 1, v, 1));
    CHECK(is_constant_time(CALL(add_up, U), u, 1, v, 1));
}
