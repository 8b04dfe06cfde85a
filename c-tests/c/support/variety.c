#include "variety.h"

#include <string.h>

natural odd_modulus(size_t n, kind k) {
    natural m = new_natural(n, k);
    m.p[0] |= 1;
    return m;
}

natural special_modulus(limb k, size_t exponent, bool minus, limb c) {
    natural multiple = product_of(small_natural(k), power_of_two(exponent));
    return (minus ? difference_of : sum_of)(multiple, small_natural(c));
}

static limb random_coefficient(void) {
    return random_word() % 3 ? random_size(LIMB_MAX) : 1;
}

natural random_special_modulus(size_t n) {
    if (n < 3) return resized(special_modulus(1, random_between(2, 64 * n - 1), true, 1), n);
    limb k = random_coefficient(), c = random_coefficient();
    size_t exponent = 64 * (n - 1) - random_between(1, 64);
    return resized(special_modulus(k, exponent, random_word() % 2, c), n);
}

size_t relative_cost(operation op) {
    if (op == MODULUS_POW || op == POWM || op >= GCD) return 40;
    return op < PRODUCTS ? 1 : op == RESIDUES ? 16 : 8;
}

void vary_call(job *j) {
    do j->form = random_between(PLAIN, FORMS - 1);
    while (!has_form(j->operation, j->form));
    if (random_word() % 2) j->base = random_between(2, reports_failure(j->operation) ? 36 : 256);
}

static bool takes_modulus(operation op) {
    return takes_handle(op) || op == POWM;
}

static void make_special(job *j) {
    size_t mark = naturals_mark();
    memcpy(j->vp, random_special_modulus(j->vn).p, j->vn * sizeof(limb));
    j->v_is = "k 2^n + c";
    free_naturals_since(mark);
}

void make_weighted(job *j) {
    size_t mark = naturals_mark(), exponent = 64 * j->vn - random_between(16, 63);
    limb k = random_word() % 2 ? 1 : random_size(1 << 15);
    memcpy(j->vp, resized(special_modulus(k, exponent, random_word() % 2, 1), j->vn).p,
           j->vn * sizeof(limb));
    j->v_is = "k 2^n + 1 or k 2^n - 1";
    free_naturals_since(mark);
}

static void make_even(job *j) {
    size_t bit = random_size(64 * j->vn) - 1;
    fill_with(j->vp, bit / 64, 0);
    j->vp[bit / 64] = (j->vp[bit / 64] | 1) << bit % 64;
    j->v_is = "with low zeros";
}

void vary_modulus(job *j) {
    if (!takes_modulus(j->operation)) return;
    switch (random_word() % 5) {
    case 0: make_special(j); break;
    case 1: make_even(j); break;
    case 2: j->vp[0] |= 1; break;
    case 3: make_weighted(j); break;
    default: break;
    }
}

static void visit_job(void (*visit)(const job *), job j) {
    visit(&j);
    free_job(&j);
}

static void visit_length(void (*visit)(const job *), operation op, size_t n, bool is_longest) {
    job usual = new_usual_job(op, n);
    size_t vn = usual.vn;
    if (takes_modulus(op)) usual.vp[0] |= 1;
    visit_job(visit, usual);
    if (is_longest) return;

    /* Beside the usual shape, a short and a long second operand. */
    const size_t partners[] = {vn, n / 16 + 1, n - n / 16};
    for (size_t i = 0; i < (vn ? COUNT(partners) : 1); i++) {
        job j = new_job(op, n, partners[i], RANDOM, RANDOM);
        vary_call(&j);
        vary_modulus(&j);
        visit_job(visit, j);
    }
}

void tour_beyond_products(void (*visit)(const job *)) {
    for (operation op = PRODUCTS; op < OPERATIONS; op++) {
        size_t longest = unless_quick(40000, 4000) / relative_cost(op);
        for (size_t n = longest; n > 0; n /= unless_quick(4, 12))
            visit_length(visit, op, n, n == longest);
    }
}
