/* The linear functions: against the fences, and in place as GMP allows. */
#include "harness.h"

#ifdef HAVE_GMP
#include <gmp.h>
#define MODEL(name) mpn_##name
#else
#define MODEL(name) reference_##name
#endif

enum { LONGEST = 300 };

#define BY_LIMB(name)                                                           \
    static limb ours_##name(limb *r, const limb *u, const limb *v, size_t n) {  \
        return bigmul_mpn_##name(r, u, n, *v);                                  \
    }                                                                           \
    static limb model_##name(limb *r, const limb *u, const limb *v, size_t n) { \
        return MODEL(name)(r, u, n, *v);                                        \
    }
#define BY_VECTOR(name)                                                         \
    static limb ours_##name(limb *r, const limb *u, const limb *v, size_t n) {  \
        return bigmul_mpn_##name(r, u, v, n);                                   \
    }                                                                           \
    static limb model_##name(limb *r, const limb *u, const limb *v, size_t n) { \
        return MODEL(name)(r, u, v, n);                                         \
    }
BY_LIMB(mul_1)
BY_LIMB(addmul_1)
BY_LIMB(submul_1)
BY_VECTOR(add_n)
BY_VECTOR(sub_n)

typedef limb linear_function(limb *r, const limb *u, const limb *v, size_t n);
static const struct primitive {
    const char *name;
    linear_function *ours, *model;
} primitives[] = {
    {"mul_1", ours_mul_1, model_mul_1},          {"addmul_1", ours_addmul_1, model_addmul_1},
    {"submul_1", ours_submul_1, model_submul_1}, {"add_n", ours_add_n, model_add_n},
    {"sub_n", ours_sub_n, model_sub_n},
};

static void check_primitive(const struct primitive *p, limb *rp, const limb *up, const limb *vp,
                            size_t n) {
    limb expected[LONGEST];
    note("bigmul_mpn_%s, %zu limbs, up - rp = %td, vp - rp = %td", p->name, n, up - rp, vp - rp);
    memcpy(expected, rp, n * sizeof(limb));
    limb carry = p->model(expected, up, vp, n);
    CHECK_EQUAL(p->ours(rp, up, vp, n), carry);
    CHECK(memcmp(rp, expected, n * sizeof(limb)) == 0);
}

TEST(every_length_against_the_fences) {
    static const kind kinds[] = {RANDOM, ALL_ONES, ZERO, ONE, EDGE_LIMBS, LONG_RUNS};
    fenced r = map_fenced(LONGEST * sizeof(limb));
    for (size_t pair = 0; pair < COUNT(kinds) * COUNT(kinds); pair += unless_quick(1, 7)) {
        fenced u = read_only_operand(LONGEST, kinds[pair % COUNT(kinds)]);
        fenced v = read_only_operand(LONGEST, kinds[pair / COUNT(kinds)]);
        for (size_t i = 0; i < COUNT(primitives); i++) {
            for (size_t n = 1; n <= LONGEST; n++) {
                fill(r.start, n, kinds[random_word() % COUNT(kinds)]);
                r.start[n] = POISON;
                check_primitive(&primitives[i], r.start, u.start, v.start, n);
                CHECK_EQUAL(r.start[n], POISON);
                fill(r.end - n, n, kinds[random_word() % COUNT(kinds)]);
                *(r.end - n - 1) = POISON;
                check_primitive(&primitives[i], r.end - n, u.end - n, v.end - n, n);
                CHECK_EQUAL(*(r.end - n - 1), POISON);
            }
        }
    }
}

TEST(in_place) {
    limb r[LONGEST], other[LONGEST];
    for (size_t i = 0; i < COUNT(primitives); i++) {
        for (size_t n = 1; n <= LONGEST; n++) {
            fill(r, n, n % 2 ? RANDOM : random_kind());
            fill(other, n, n % 3 ? RANDOM : random_kind());
            check_primitive(&primitives[i], r, r, other, n);
            check_primitive(&primitives[i], r, other, r, n);
            check_primitive(&primitives[i], r, r, r, n);
        }
    }
}

TEST(mul_1_may_write_below_its_input) {
    limb area[2 * LONGEST], v = random_word();
    for (size_t n = 1; n <= LONGEST; n++) {
        for (size_t gap = 1; gap <= 9; gap++) {
            fill(area, n + gap, RANDOM);
            check_primitive(&primitives[0], area, area + gap, &v, n);
        }
    }
}
