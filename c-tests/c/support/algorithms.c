#include "algorithms.h"

#include <stdlib.h>
#include <string.h>

#include "variety.h"

static const struct allowance {
    const char *name;
    size_t longest;
    unsigned one_case_in;
} allowances[] = {
    {"auto", 1 << 20, 1},
    {"double-and-add", 150, 1},
    {"schoolbook", 1600, 1},
    {"split", 1600, 1},
    {"karatsuba", 5000, 1},
    {"toom32", 5000, 1},
    {"toom3", 10000, 1},
    {"toom4", 10000, 1},
    {"toom-knuth", 10000, 1},
    {"complex-fft", 70000, 1},
    {"schoenhage-strassen", 200000, 1},
    {"ntt", 1 << 20, 1},
    {"harvey-hoeven", 100, 199},
    {"schoenhage-1966", 400, 13},
    /* From 65 limbs on, a cut-off would make it recurse. */
    {"fuerer", 60, 47},
    {"bluestein-kronecker", 100, 47},
    {"truncated-kronecker", 100, 199},
    {"cyclotomic", 100, 499},
    {"lattice", 100, 47},
    {"rader", 200, 29},
    {"fft-ntt", 100000, 1},
};

static const struct allowance *allowance_of(int algorithm) {
    const char *name = bigmul_algorithm_name(algorithm);
    for (size_t i = 0; i < COUNT(allowances); i++)
        if (strcmp(allowances[i].name, name) == 0) return &allowances[i];
    fail_at(__FILE__, __LINE__, "add %s to the table in this file", name);
}

size_t parallel_limbs(void) {
    for (size_t n = LARGE_LIMBS;; n += n / 8) {
        int algorithm = bigmul_algorithm_for(n, n);
        if (algorithm == BIGMUL_ALGORITHM_NTT || algorithm == BIGMUL_ALGORITHM_FFT_NTT ||
            algorithm == BIGMUL_ALGORITHM_SCHOENHAGE_STRASSEN)
            return n;
    }
}

size_t large_limbs(void) {
    return options.workers > 1 && !options.quick ? parallel_limbs() : LARGE_LIMBS;
}

int algorithm_count(void) {
    int count = 0;
    while (bigmul_algorithm_name(count)) count++;
    return count;
}

bool is_selected(int algorithm) {
    return !*options.algorithm || strcmp(options.algorithm, bigmul_algorithm_name(algorithm)) == 0;
}

size_t longest_for(int algorithm) {
    size_t longest = allowance_of(algorithm)->longest;
    return unless_quick(longest, MIN(longest / 4, 3000));
}

bool takes_case(int algorithm, size_t un, size_t vn) {
    size_t longest = longest_for(algorithm), one_in = allowance_of(algorithm)->one_case_in;
    /* Drawn even for an algorithm that is not selected, so that selecting one replays its cases. */
    bool drawn = random_word() % one_in == 0;
    return drawn && is_selected(algorithm) && un * vn <= longest * longest &&
           MAX(un, vn) <= 4 * longest;
}

void check_with_every_algorithm(job *j) {
    limb *expected = expected_result(j);
    for (j->algorithm = 0; bigmul_algorithm_name(j->algorithm); j->algorithm++)
        if (takes_case(j->algorithm, j->un, j->vn)) check_job_against(j, expected);
    free(expected);
}

static void visit_shape(void (*visit)(const job *), operation op, int algorithm, size_t un,
                        size_t vn) {
    job j = shared_job(op, un, vn);
    j.algorithm = algorithm;
    j.cutoff = op == MUL_WITH_CUTOFF;
    visit(&j);
}

static void visit_sizes(void (*visit)(const job *), operation op, int algorithm, size_t longest) {
    size_t step = unless_quick(5, 25);
    for (size_t n = longest; n > 0; n /= step) {
        visit_shape(visit, op, algorithm, n, n);
        if (n > LARGE_LIMBS / 9) continue;
        visit_shape(visit, op, algorithm, n, 0);
        if (!needs_equal_lengths(op)) visit_shape(visit, op, algorithm, 2 * n, n / 4 + 1);
    }
}

void tour(void (*visit)(const job *)) {
    for (int algorithm = 1; bigmul_algorithm_name(algorithm); algorithm++) {
        if (!is_selected(algorithm)) continue;
        size_t longest = longest_for(algorithm);
        if (allowance_of(algorithm)->one_case_in > 1) {
            visit_shape(visit, MUL_WITH, algorithm, longest / 4, longest / 4);
            continue;
        }
        visit_sizes(visit, MUL_WITH, algorithm, MIN(longest, LARGE_LIMBS));
        visit_shape(visit, MUL_WITH_CUTOFF, algorithm, longest / 64 + 9, longest / 64 + 9);
    }
    if (!is_selected(BIGMUL_ALGORITHM_AUTO)) return;
    for (operation op = 0; op < PRODUCTS; op++) {
        if (op == MUL_WITH || op == MUL_WITH_CUTOFF) continue;
        bool rests_on_mul = op == MUL_TOOM || op == POW || op == MPN_MUL || op == MPN_MUL_N;
        size_t longest =
            op == MUL ? large_limbs() : unless_quick(rests_on_mul ? 4000 : large_limbs(), 1000);
        visit_sizes(visit, op, BIGMUL_ALGORITHM_AUTO, longest);
    }
    tour_beyond_products(visit);
}
