/* Exact quotients. Each dividend is built from its quotient, so no other division is trusted. */
#include "harness.h"

static void check_quotient(natural q, natural d, const char *q_is, const char *d_is) {
    natural n = product_of(q, d);
    n = resized(n, n.n + random_word() % 2);
    for (operation op = DIVEXACT; op <= (d.n == 1 ? MPN_DIVEXACT_1 : DIVEXACT); op++) {
        job j = job_on(op, n.p, n.n, d.p, d.n);
        j.u_is = q_is, j.v_is = d_is, j.is_multiple = true;
        check_every_form(j, q, (natural){0});
    }
}

static void check_shape(size_t qn, size_t dn, kind q_kind, kind d_kind) {
    size_t mark = naturals_mark();
    natural q = new_natural(qn, q_kind), d = new_natural(dn, d_kind);
    if (random_word() % 2) d = product_of(d, power_of_two(random_between(1, 130)));
    if (random_word() % 2) q = shifted_down(q, random_between(1, 63));
    if (!is_zero(d)) check_quotient(q, d, kind_name(q_kind), kind_name(d_kind));
    free_naturals_since(mark);
}

TEST(every_small_shape) {
    for (size_t qn = 0; qn <= unless_quick(72, 36); qn++) {
        for (size_t dn = 1; dn <= unless_quick(72, 36); dn += unless_quick(1, 1 + dn / 3)) {
            check_shape(qn, dn, RANDOM, RANDOM);
            check_shape(qn, dn, ALL_ONES, ALL_ONES);
            check_shape(qn, dn, random_kind(), random_kind());
        }
    }
}

/* Runs in the quotient put the limb that both ends share, and the limbs below a block, in doubt. */
TEST(growing_lengths) {
    for (size_t n = 40; n <= unless_quick(6000, 300); n += n / unless_quick(5, 1)) {
        for (int round = 0; round < 3; round++) {
            kind q = round ? random_kind() : RANDOM, d = round ? random_kind() : RANDOM;
            check_shape(n, n, q, d);
            check_shape(n, random_size(n), q, d);
            check_shape(random_size(n), n, q, d);
            check_shape(n, n / 2 + round, q, d);
        }
    }
}

/* The quotient is unspecified, but the call succeeds and writes nothing beside it. */
TEST(a_divisor_that_does_not_divide) {
    for (size_t round = 0; round < unless_quick(1000, 50); round++) {
        size_t mark = naturals_mark();
        natural n = new_natural(random_size(800), random_kind());
        natural d = one_more(new_natural(random_size(800), random_kind()));
        job j = job_on(DIVEXACT, n.p, n.n, d.p, d.n);
        check_job(&j);
        free_naturals_since(mark);
    }
}
