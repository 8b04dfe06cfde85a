/* A harness suite for the contracts of GMP's inner loops, and of the products that GMP-ECM calls
 * beside them. It is linked with no libgmp. */
#include <signal.h>
#include <sys/wait.h>

#include "harness.h"
#include "reference_linear.h"

typedef limb row_function(limb *rp, const limb *up, size_t n, limb v);
typedef limb sum_function(limb *rp, const limb *up, const limb *vp, size_t n);
typedef limb shift_function(limb *rp, const limb *up, size_t n, unsigned count);
typedef void copy_function(limb *rp, const limb *up, size_t n);
row_function __gmpn_mul_1, __gmpn_addmul_1, __gmpn_submul_1;
sum_function __gmpn_add_n, __gmpn_sub_n;
shift_function __gmpn_lshift, __gmpn_rshift;
copy_function __gmpn_copyi, __gmpn_copyd, __gmpn_com;
limb __gmpn_divrem_1(limb *qp, size_t qxn, const limb *up, size_t n, limb d);
limb __gmpn_mod_1(const limb *up, size_t n, limb d);
limb __gmpn_redc_1(limb *rp, limb *up, const limb *mp, size_t n, limb inverse);
limb __gmpn_redc_2(limb *rp, limb *up, const limb *mp, size_t n, const limb *inverse);
void __gmpn_mullo_n(limb *rp, const limb *up, const limb *vp, size_t n);
limb __gmpn_mul_fft(limb *rp, size_t rn, const limb *up, size_t un, const limb *vp, size_t vn,
                    int k);

#define CHECK_SAME(actual, expected, n) CHECK(memcmp(actual, expected, (n) * sizeof(limb)) == 0)

enum { LONGEST = 150 };
static limb word;

/* A row has the name, where the output may overlap the first operand, and the call. */
typedef enum { ONLY_THERE, BELOW, ABOVE } overlap;
#define EACH_LOOP(X)                                \
    X(mul_1, BELOW, (r, u, n, word))                \
    X(addmul_1, BELOW, (r, u, n, word))             \
    X(submul_1, BELOW, (r, u, n, word))             \
    X(add_n, BELOW, (r, u, v, n))                   \
    X(sub_n, BELOW, (r, u, v, n))                   \
    X(lshift, ABOVE, (r, u, n, 1 + word % 63))      \
    X(rshift, BELOW, (r, u, n, 1 + word % 63))      \
    X(copyi, BELOW, (r, u, n), 0)                   \
    X(copyd, ABOVE, (r, u, n), 0)                   \
    X(com, BELOW, (r, u, n), 0)                     \
    X(divrem_1, ONLY_THERE, (r, 0, u, n, word | 1)) \
    X(mod_1, ONLY_THERE, (u, n, word | 1))

#define DEFINE(name, overlap, ...)                                              \
    static limb ours_##name(limb *r, const limb *u, const limb *v, size_t n) {  \
        return (void)r, (void)v, __gmpn_##name __VA_ARGS__;                     \
    }                                                                           \
    static limb model_##name(limb *r, const limb *u, const limb *v, size_t n) { \
        return (void)r, (void)v, reference_##name __VA_ARGS__;                  \
    }
EACH_LOOP(DEFINE)

#define ROW(name, overlap, ...) {#name, overlap, ours_##name, model_##name},
static const struct loop {
    const char *name;
    overlap overlap;
    sum_function *ours, *model;
} loops[] = {EACH_LOOP(ROW)};

/* All of `area` must be as the model leaves it. */
static void check_loop(const struct loop *loop, fenced area, limb *r, limb *u, size_t n) {
    size_t len = area.end - area.start;
    note("%s, %zu limbs, up - rp = %td", loop->name, n, u - r);
    limb *expected = new_limbs(len), *v = new_operand(n, random_kind()), copy[LONGEST];
    fill(r, n, random_kind()), fill(u, n, random_kind());
    /* Then carries pass through many limbs. */
    if (random_word() % 2)
        for (size_t i = 1; i < n; i++) v[i] = loop->ours == ours_add_n ? ~u[i] : u[i];
    word = (random_word() % 2 ? random_word() : LIMB_MAX) >> random_word() % 2 * random_word() % 64;
    memcpy(expected, area.start, len * sizeof(limb)), memcpy(copy, u, n * sizeof(limb));
    limb returned = loop->model(expected + (r - area.start), copy, v, n);
    CHECK_EQUAL(loop->ours(r, u, v, n), returned);
    CHECK_SAME(area.start, expected, len);
    free(expected), free(v);
}

TEST(each_loop_keeps_to_its_limbs_apart_and_overlapping) {
    fenced area = map_fenced(3 * LONGEST * sizeof(limb));
    for (const struct loop *loop = loops; loop < loops + COUNT(loops); loop++) {
        for (size_t n = 1; n <= LONGEST; n++) {
            check_loop(loop, area, area.start, area.end - n, n);
            check_loop(loop, area, area.end - n, area.start, n);
            for (size_t gap = 0; gap < (loop->overlap == ONLY_THERE ? 1 : 10); gap++) {
                limb *low = area.start + random_word() % 4, *high = low + gap;
                if (loop->overlap == ABOVE)
                    check_loop(loop, area, high, low, n);
                else
                    check_loop(loop, area, low, high, n);
            }
        }
    }
}

/* GMP allows only some of these, and gets away with others. */
TEST(lengths_and_counts_of_zero_do_no_harm) {
    limb u[9], r[9];
    /* The first call of a loop takes a road of its own. */
    for (int round = 0; round < 2; round++) {
        for (size_t i = 0; i < COUNT(loops); i++)
            CHECK_EQUAL(loops[i].ours(NULL, NULL, NULL, 0), 0);
        CHECK_EQUAL(__gmpn_mod_1(NULL, 0, 0) | __gmpn_divrem_1(NULL, 0, NULL, 0, 0), 0);
        for (size_t n = 1; n <= COUNT(u); n++) {
            fill(u, n, RANDOM);
            CHECK_EQUAL(__gmpn_lshift(r, u, n, 0) | __gmpn_rshift(r, r, n, 0), 0);
            CHECK_SAME(r, u, n);
        }
    }
}

TEST(quotients_go_on_past_the_point) {
    limb u[12], q[24], expected[24];
    for (size_t n = 0; n <= COUNT(u); n++) {
        for (size_t qxn = 0; qxn <= COUNT(u); qxn++) {
            note("%zu limbs and %zu past the point", n, qxn);
            limb d = random_word() >> random_word() % 64 | 1, *up = q + qxn * (random_word() % 2);
            fill(u, n, RANDOM), memcpy(up, u, n * sizeof(limb));
            CHECK_EQUAL(__gmpn_divrem_1(q, qxn, up, n, d),
                        reference_divrem_1(expected, qxn, u, n, d));
            CHECK_SAME(q, expected, n + qxn);
        }
    }
}

static void divide_by_zero(void *has_quotient) {
    limb u = 1;
    signal(SIGFPE, SIG_DFL);
    has_quotient ? __gmpn_divrem_1(&u, 0, &u, 1, 0) : __gmpn_mod_1(&u, 1, 0);
}

TEST(a_zero_divisor_raises_gmps_signal) {
    for (int has_quotient = 0; has_quotient < 2; has_quotient++) {
        int status = run_in_child(divide_by_zero, has_quotient ? &word : NULL);
        CHECK(WIFSIGNALED(status) && WTERMSIG(status) == SIGFPE);
    }
}

static void negated_inverse(limb inverse[2], const limb *m, size_t n) {
    unsigned __int128 odd = (unsigned __int128)(n > 1 ? m[1] : 0) << 64 | m[0], x = odd;
    while (x * odd != 1) x *= 2 - x * odd;
    inverse[0] = -x, inverse[1] = -x >> 64;
}

TEST(a_reduction_returns_its_carry_and_subtracts_nothing) {
    fenced one = map_fenced(2 * LONGEST * sizeof(limb)), other = map_fenced(LONGEST * sizeof(limb));
    limb sum[2 * LONGEST + 1], apart[LONGEST], inverse[2];
    size_t carries = 0;
    for (size_t n = 1; n <= LONGEST; n += n < 40 ? 1 : 11) {
        for (int round = 0; round < 16; round++) {
            note("%zu limbs, round %d", n, round);
            limb *t = one.end - 2 * n, *m = other.end - n, *outputs[] = {apart, t, t + n, m};
            fill(t, 2 * n, round < 4 ? ALL_ONES : random_kind());
            fill(m, n, round < 4 ? ALL_ONES : random_kind()), m[0] |= 1;
            negated_inverse(inverse, m, n);
            memcpy(sum, t, 2 * n * sizeof(limb)), sum[2 * n] = 0;
            for (limb *row = sum; row < sum + n; row++) {
                limb carry = reference_addmul_1(row, m, n, *row * inverse[0]);
                reference_add_1(row + n, row + n, sum + n + 1 - row, carry);
            }
            limb *r = outputs[round % 4];
            CHECK_EQUAL(round / 4 % 2 ? __gmpn_redc_2(r, t, m, n, inverse)
                                      : __gmpn_redc_1(r, t, m, n, inverse[0]),
                        sum[2 * n]);
            CHECK_SAME(r, sum + n, n);
            carries += sum[2 * n];
        }
    }
    CHECK(carries > 100);
}

TEST(a_low_half_ends_at_its_last_limb) {
    fenced output = map_fenced(300 * sizeof(limb));
    for (int round = 0; round < 200; round++) {
        size_t n = random_size(300);
        note("%zu limbs", n);
        limb *u = new_operand(n, random_kind()), *v = new_operand(n, random_kind());
        limb *product = reference_mul(u, n, v, n), *r = output.end - n;
        __gmpn_mullo_n(r, n > 16 && round % 2 ? memcpy(r, u, n * sizeof(limb)) : u, v, n);
        CHECK_SAME(r, product, n);
        free(u), free(v), free(product);
    }
}

TEST(a_fermat_residue_returns_its_top_limb_and_may_replace_an_operand) {
    fenced output = map_fenced(2048 * sizeof(limb));
    for (int round = 0; round < 200; round++) {
        size_t rn = round % 20 ? 16 * random_size(20) : 2048, un = random_size(2 * rn + 1);
        size_t vn = round % 3 ? rn + 1 : random_size(rn);
        note("%zu by %zu limbs modulo B^%zu + 1", un, vn, rn);
        limb *u = new_operand(un, round % 5 ? random_kind() : ONE), *r = output.end - rn;
        limb *v = new_operand(vn, round % 5 ? random_kind() : ZERO);
        v[vn - 1] |= 1;
        const limb *other = round % 7 ? u : v;
        size_t other_n = round % 7 ? un : vn;
        limb *product = reference_mul(other, other_n, v, vn);
        limb *expected = reference_mod_bnp1(rn, product, other_n + vn);
        const limb *vp = vn <= rn ? memcpy(r, v, vn * sizeof(limb)) : v;
        CHECK_EQUAL(__gmpn_mul_fft(r, rn, other == v ? vp : u, other_n, vp, vn, 4), expected[rn]);
        CHECK_SAME(r, expected, rn);
        CHECK(__gmpn_mul_fft(r, rn, u, un, NULL, 0, 4) == 0 && is_filled_with(r, rn, 0));
        free(u), free(v), free(product), free(expected);
    }
}
