/* The linear functions: against the fences, and with each overlap that GMP allows. */
#include "harness.h"
#include "reference_linear.h"

#ifdef HAVE_GMP
#include <gmp.h>
#define MODEL(name) mpn_##name
#else
#define MODEL(name) reference_##name
#endif

enum { LONGEST = 300 };

/* Drawn afresh for each call: a length of at most n, a count of bits and a divisor. */
static INHERITED size_t part;
static INHERITED unsigned count;
static INHERITED limb divisor;

static limb random_divisor(void) {
    const limb top = (limb)1 << 63;
    const limb shapes[] = {top, top + 1, LIMB_MAX, top | random_word(), top | random_word()};
    return shapes[random_word() % COUNT(shapes)] >> (random_word() % 2 * random_between(0, 63));
}

/* Where the output may start, beside apart from the inputs or exactly on them. */
typedef enum { ONLY_THERE, ALSO_BELOW, ALSO_ABOVE } overlap;

/* Each function, its overlap, and its call with an output of n limbs. */
#define EACH_PRIMITIVE(X)                                                    \
    X(mul_1, ALSO_BELOW, (r, u, n, *v))                                      \
    X(addmul_1, ALSO_BELOW, (r, u, n, *v))                                   \
    X(submul_1, ALSO_BELOW, (r, u, n, *v))                                   \
    X(add_n, ONLY_THERE, (r, u, v, n))                                       \
    X(sub_n, ONLY_THERE, (r, u, v, n))                                       \
    X(add, ONLY_THERE, (r, u, n, v, part))                                   \
    X(sub, ONLY_THERE, (r, u, n, v, part))                                   \
    X(add_1, ONLY_THERE, (r, u, n, *v))                                      \
    X(sub_1, ONLY_THERE, (r, u, n, *v))                                      \
    X(neg, ONLY_THERE, (r, u, n))                                            \
    X(com, ONLY_THERE, (r, u, n), 0)                                         \
    X(cmp, ONLY_THERE, (u, v, n))                                            \
    X(zero_p, ONLY_THERE, (u, n))                                            \
    X(lshift, ALSO_ABOVE, (r, u, n, count))                                  \
    X(rshift, ALSO_BELOW, (r, u, n, count))                                  \
    X(copyi, ALSO_BELOW, (r, u, n), 0)                                       \
    X(copyd, ALSO_ABOVE, (r, u, n), 0)                                       \
    X(zero, ONLY_THERE, (r, n), 0)                                           \
    X(divrem_1, ONLY_THERE, (r, n % 2 * part, u, n - n % 2 * part, divisor)) \
    X(mod_1, ONLY_THERE, (u, n, divisor))

#define DEFINE(name, overlap, ...)                                              \
    static limb ours_##name(limb *r, const limb *u, const limb *v, size_t n) {  \
        return (void)r, (void)u, (void)v, bigmul_mpn_##name __VA_ARGS__;        \
    }                                                                           \
    static limb model_##name(limb *r, const limb *u, const limb *v, size_t n) { \
        return (void)r, (void)u, (void)v, MODEL(name) __VA_ARGS__;              \
    }
EACH_PRIMITIVE(DEFINE)

typedef limb linear_function(limb *r, const limb *u, const limb *v, size_t n);
#define ROW(name, overlap, ...) {#name, overlap, ours_##name, model_##name},
static const struct primitive {
    const char *name;
    overlap overlap;
    linear_function *ours, *model;
} primitives[] = {EACH_PRIMITIVE(ROW)};

static void check_primitive(const struct primitive *p, limb *rp, const limb *up, const limb *vp,
                            size_t n) {
    limb expected[LONGEST];
    part = random_word() % 4 ? random_size(n) : random_word() % 2 * n;
    count = random_between(1, 63), divisor = random_divisor();
    note("bigmul_mpn_%s, %zu limbs, up - rp = %td, vp - rp = %td; part %zu, count %u, "
         "divisor %" PRIx64,
         p->name, n, up - rp, vp - rp, part, count, divisor);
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

TEST(partial_overlaps) {
    limb area[2 * LONGEST + 2], v = random_word();
    for (const struct primitive *p = primitives; p < primitives + COUNT(primitives); p++) {
        for (size_t n = 1; n <= LONGEST && p->overlap != ONLY_THERE; n++) {
            for (size_t gap = 1; gap <= n; gap += gap < unless_quick(40, 9) ? 1 : n / 4 + 1) {
                fill(area, n + gap, RANDOM);
                if (p->overlap == ALSO_BELOW) check_primitive(p, area, area + gap, &v, n);
                if (p->overlap == ALSO_ABOVE) check_primitive(p, area + gap, area, &v, n);
            }
        }
    }
}

/* A carry stops there, or the comparison is decided there. */
TEST(one_odd_limb_in_every_place) {
    static const limb zeros[LONGEST], one[LONGEST] = {1};
    limb r[LONGEST] = {0}, u[LONGEST];
    for (size_t n = 1; n <= unless_quick(70, 30); n++) {
        for (size_t at = 0; at < n; at++) {
            for (size_t i = 0; i < COUNT(primitives); i++) {
                fill_with(u, n, 0), u[at] = (limb)1 << random_between(0, 63);
                check_primitive(&primitives[i], r, u, zeros, n);
                check_primitive(&primitives[i], r, zeros, u, n);
                check_primitive(&primitives[i], r, u, one, n);
                reference_com(u, u, n);
                check_primitive(&primitives[i], r, u, one, n);
            }
        }
    }
}

/* Long runs of zeros in a quotient are reached from below, by a carry through as many ones. */
TEST(quotients_of_every_kind) {
    limb q[LONGEST], u[LONGEST + 1], out[2 * LONGEST + 1], expected[2 * LONGEST + 1];
    for (size_t n = 1; n <= LONGEST; n++) {
        for (kind k = 0; k < KINDS; k += unless_quick(1, 4)) {
            limb d = random_divisor(), rest = random_word() % 2 * (d - 1);
            size_t qxn = random_word() % 2 * random_size(LONGEST);
            note("%zu limbs, %s, by %" PRIx64 " with %zu more", n, kind_name(k), d, qxn);
            fill(q, n, k);
            u[n] = reference_mul_1(u, q, n, d);
            reference_add_1(u, u, n + 1, rest);
            CHECK_EQUAL(bigmul_mpn_mod_1(u, n + 1, d), rest);
            memcpy(out + qxn, u, (n + 1) * sizeof(limb));
            CHECK_EQUAL(bigmul_mpn_divrem_1(out, qxn, out + qxn, n + 1, d),
                        MODEL(divrem_1)(expected, qxn, u, n + 1, d));
            CHECK(memcmp(out, expected, (qxn + n + 1) * sizeof(limb)) == 0);
            CHECK(memcmp(out + qxn, q, n * sizeof(limb)) == 0);
        }
    }
}

TEST(lengths_and_counts_of_zero) {
    part = 0, count = 1, divisor = 7;
    for (size_t i = 0; i < COUNT(primitives); i++) {
        const struct primitive *p = &primitives[i];
        note("%s", p->name);
        bool returns_one = p->ours == ours_zero_p || p->ours == ours_add_1 || p->ours == ours_sub_1;
        CHECK_EQUAL(p->ours(NULL, NULL, &(limb){1}, 0), returns_one);
    }
    limb u[41], r[41];
    for (size_t n = 1; n < COUNT(u); n++) {
        fill(u, n, RANDOM);
        CHECK_EQUAL(bigmul_mpn_lshift(r, u, n, 0), 0);
        CHECK_EQUAL(bigmul_mpn_lshift(r + 1, r, n, 0), 0);
        CHECK_EQUAL(bigmul_mpn_rshift(r, r + 1, n, 0), 0);
        CHECK(memcmp(r, u, n * sizeof(limb)) == 0);
    }
}

static INHERITED struct {
    linear_function *function;
    ptrdiff_t n;
} bad_call;

static void make_bad_call(void *unused) {
    limb r[2], u[2] = {1, 2};
    (void)unused;
    bad_call.function(r, u, u, bad_call.n);
}

static void check_aborts(linear_function *function, ptrdiff_t n, const char *cause) {
    char line[200];
    bad_call.function = function, bad_call.n = n;
    int status = run_and_read_errors(make_bad_call, NULL, line, sizeof line);
    CHECK_THAT(was_aborted(status) && strstr(line, cause),
               "status %x and \"%s\", not \"%s\"", status, line, cause);
}

TEST(bad_arguments_name_the_cause_and_abort) {
    part = 0, count = 1, divisor = 7;
    for (size_t i = 0; i < COUNT(primitives); i++) {
        note("%s", primitives[i].name);
        check_aborts(primitives[i].ours, -2, "-2 limbs is negative");
    }
    count = 64, divisor = 0;
    check_aborts(ours_lshift, 2, "64 bits");
    check_aborts(ours_rshift, 2, "64 bits");
    check_aborts(ours_divrem_1, 2, "zero");
    check_aborts(ours_mod_1, 2, "zero");
}
