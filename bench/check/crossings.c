/* Tests the search for crossovers on made-up curves, with seeded noise. */
#include "../c/crossing.h"
#include "../c/limbs.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { ROWS = 60, SEEDS = 300 };

static int failures;

static void expect(bool holds, const char *what) {
    if (!holds) printf("FAILED: %s\n", what), failures++;
}

/* Each gives the logarithm of the ratio at a row. */
static double level(double row) { return 0 * row; }
static double always_ahead(double row) { return -0.3 + 0.002 * row; }
static double rising(double row) { return 0.015 * (row - 25); }
static double hump(double row) { return 0.3 - 0.02 * fabs(row - 30); }

/* Every time is up to 4% too long, and one row in twenty is disturbed by a factor of two. */
static struct comparison compare_noisy(double (*curve)(double), limb seed) {
    limb random[ROWS];
    double ratios[ROWS];
    fill_random(random, ROWS, seed << 32);
    for (size_t i = 0; i < ROWS; i++) {
        double jitter = 0.04 * ((double)(random[i] & 255) - (double)(random[i] >> 8 & 255)) / 255;
        limb luck = (random[i] >> 16) % 40;
        ratios[i] = exp(curve((double)i) + jitter) * (luck == 0 ? 2 : luck == 1 ? 0.5 : 1);
    }
    return compare_curves(ratios, ROWS);
}

/* For 97% of the seeds, it finds just these crossings, each within four rows. */
static void expect_crossings(const char *what, double (*curve)(double), size_t count,
                             const double *rows) {
    int misses = 0;
    for (limb seed = 0; seed < SEEDS; seed++) {
        struct comparison found = compare_noisy(curve, seed);
        bool is_right = found.crossing_count == count;
        for (size_t i = 0; is_right && i < count; i++)
            is_right = fabs(found.crossings[i].at - rows[i]) <= 4 &&
                       found.crossings[i].first_side_led == (i % 2 == 0);
        misses += !is_right;
        free(found.crossings);
    }
    expect(misses <= SEEDS * 3 / 100, what);
}

int main(void) {
    expect_crossings("equal sides never cross", level, 0, NULL);
    expect_crossings("nor do sides that stay apart", always_ahead, 0, NULL);
    expect_crossings("one crossing is found once", rising, 1, (double[]){25});
    expect_crossings("two crossings are both found", hump, 2, (double[]){15, 45});

    struct comparison coarse = compare_curves((double[]){0.25, 0.5, 2, 4}, 4);
    expect(coarse.crossing_count == 1 && coarse.crossings->last == 1 &&
               coarse.crossings->first == 2 && fabs(coarse.crossings->at - 1.5) < 1e-9,
           "a crossing lies between its rows");
    struct comparison lone = compare_curves((double[]){0.5, 0.5, 0.5, 0.5, 9}, 5);
    expect(lone.crossing_count == 0 && lone.wins[0] == 4 && lone.wins[1] == 1,
           "one row at the end is a win, but no crossing");
    return failures != 0;
}
