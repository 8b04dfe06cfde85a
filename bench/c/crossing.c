/* A median of three removes lone outliers. Each row then votes for a side, unless the difference is
 * within the noise. The lead changes only where that gains more votes than a change costs. */
#include "crossing.h"

#include "support.h"

#include <math.h>
#include <stdlib.h>

/* Differences are natural logarithms of ratios, and negative where the first side is faster. */
static const double LEAST_NOISE = 0.02, MOST_NOISE = 0.1;
/* In votes: a new leader needs two rows at an end of the range, and four inside it. */
static const double COST_OF_CHANGE = 1.5;

static int by_value(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* About two standard deviations, judged by how far rows stray from their neighbours. */
static double noise_of(const double *ratios, size_t count) {
    double *strays = resize(NULL, count - 2, sizeof *strays);
    for (size_t i = 0; i < count - 2; i++)
        strays[i] = fabs(log(ratios[i + 1] / sqrt(ratios[i] * ratios[i + 2])));
    qsort(strays, count - 2, sizeof *strays, by_value);
    double noise = 2.5 * strays[(count - 2) / 2];
    free(strays);
    return fmin(fmax(noise, LEAST_NOISE), MOST_NOISE);
}

static double smoothed(const double *ratios, size_t count, size_t i) {
    if (i == 0 || i == count - 1) return log(ratios[i]);
    double low = fmin(ratios[i - 1], ratios[i + 1]), high = fmax(ratios[i - 1], ratios[i + 1]);
    return log(fmin(fmax(ratios[i], low), high));
}

/* From 0 to 1. */
static double vote_for(int side, double difference, double noise) {
    return fmin(fmax((side ? difference : -difference) / noise - 1, 0), 1);
}

/* The leader of each row, such that the votes against the leaders, and the changes, cost least. */
static int *find_leaders(const double *differences, size_t count, double noise) {
    double(*costs)[2] = resize(NULL, count, sizeof *costs);
    for (size_t i = 0; i < count; i++)
        for (int side = 0; side < 2; side++)
            costs[i][side] =
                vote_for(!side, differences[i], noise) +
                (i ? fmin(costs[i - 1][side], costs[i - 1][!side] + COST_OF_CHANGE) : 0);
    int *leaders = resize(NULL, count, sizeof *leaders);
    int side = costs[count - 1][1] < costs[count - 1][0];
    for (size_t i = count; i-- > 0;) {
        if (costs[i][!side] + COST_OF_CHANGE < costs[i][side]) side = !side;
        leaders[i] = side;
    }
    free(costs);
    return leaders;
}

/* The switch from one side to the other, between two clear wins, that would save the most time. */
static double best_switch(const double *differences, size_t last, size_t first) {
    double sign = differences[last] < 0 ? -1 : 1, gain = 0, most = 0;
    size_t best = last;
    for (size_t i = last + 1; i < first; i++)
        if ((gain += sign * differences[i]) > most) most = gain, best = i;
    return (double)best + differences[best] / (differences[best] - differences[best + 1]);
}

struct comparison compare_curves(const double *ratios, size_t count) {
    double noise = noise_of(ratios, count), *differences = resize(NULL, count, sizeof *differences);
    for (size_t i = 0; i < count; i++) differences[i] = smoothed(ratios, count, i);
    int *leaders = find_leaders(differences, count, noise);

    struct comparison result = {.crossings = resize(NULL, count, sizeof *result.crossings)};
    size_t last = count; /* the latest row that its leader clearly won */
    for (size_t i = 0; i < count; i++) {
        for (int side = 0; side < 2; side++)
            result.wins[side] += vote_for(side, log(ratios[i]), noise) > 0;
        if (vote_for(leaders[i], differences[i], noise) == 0) continue;
        if (last < count && leaders[last] != leaders[i])
            result.crossings[result.crossing_count++] =
                (struct crossing){last, i, best_switch(differences, last, i), leaders[last] == 0};
        last = i;
    }
    free(leaders);
    free(differences);
    return result;
}
