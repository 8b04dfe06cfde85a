#include "history.h"

#include "crossing.h"
#include "table.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { LEAST_ROWS = 4 };
/* Up to this many sides are compared in all pairs, and more only with their neighbours. */
enum { FEW_SIDES = 4 };

/* The rows of one range in which both sides have a time. */
struct duel {
    const char *names[2];
    struct shape *shapes;
    double *ratios;
    size_t count;
};

void record_row(double **seconds, const struct jobs *jobs, size_t row, size_t shape_count) {
    if (!*seconds) *seconds = resize(NULL, jobs->count * shape_count, sizeof **seconds);
    for (size_t j = 0; j < jobs->count; j++)
        (*seconds)[j * shape_count + row] = jobs->items[j].seconds;
}

static size_t between(size_t from, size_t to, double fraction) {
    return (size_t)round((double)from * pow((double)to / (double)from, fraction));
}

static struct shape shape_at(const struct duel *duel, double row) {
    size_t before = (size_t)fmin(row, (double)duel->count - 2);
    struct shape from = duel->shapes[before], to = duel->shapes[before + 1];
    double fraction = row - (double)before;
    return (struct shape){between(from.un, to.un, fraction), between(from.vn, to.vn, fraction),
                          from.square};
}

struct label {
    char text[48];
};

static struct label label(struct shape shape) {
    struct label label;
    snprintf(label.text, sizeof label.text, "%s", shape_name(shape));
    return label;
}

static void note_duel(const struct duel *duel) {
    const char *const *names = duel->names;
    struct comparison result = compare_curves(duel->ratios, duel->count);
    for (size_t i = 0; i < result.crossing_count; i++) {
        struct crossing crossing = result.crossings[i];
        note("crossover of %s and %s: near %s; %s is faster up to %s, and %s from %s", names[0],
             names[1], label(shape_at(duel, crossing.at)).text, names[!crossing.first_side_led],
             label(duel->shapes[crossing.last]).text, names[crossing.first_side_led],
             label(duel->shapes[crossing.first]).text);
    }
    if (!result.crossing_count)
        note("crossover of %s and %s: none from %s to %s; %s wins %zu of %zu rows, and %s %zu",
             names[0], names[1], label(duel->shapes[0]).text,
             label(duel->shapes[duel->count - 1]).text, names[0], result.wins[0], duel->count,
             names[1], result.wins[1]);
    free(result.crossings);
}

/* A range is a run of growing shapes that are all squares, all balanced or all unbalanced. */
static bool continues(struct shape before, struct shape shape) {
    return before.square == shape.square && (before.un == before.vn) == (shape.un == shape.vn) &&
           before.un <= shape.un && before.vn <= shape.vn;
}

static void note_pair(const struct shapes *shapes, const struct jobs *jobs, const double *seconds,
                      size_t a, size_t b) {
    size_t count = shapes->count;
    struct duel duel = {{jobs->items[a].name, jobs->items[b].name},
                        resize(NULL, count, sizeof *duel.shapes),
                        resize(NULL, count, sizeof *duel.ratios),
                        0};
    for (size_t i = 0; i < count; i++) {
        duel.shapes[duel.count] = shapes->items[i];
        duel.ratios[duel.count] = seconds[a * count + i] / seconds[b * count + i];
        if (!isnan(duel.ratios[duel.count])) duel.count++;
        if (i + 1 < count && continues(shapes->items[i], shapes->items[i + 1])) continue;
        if (duel.count >= LEAST_ROWS) note_duel(&duel);
        duel.count = 0;
    }
    free(duel.shapes);
    free(duel.ratios);
}

void note_crossings(const struct options *options, const struct jobs *jobs, const double *seconds) {
    bool names_sides = options->algorithms.count || options->peers.count;
    /* The plain CSV of bigmul and GMP ends with its last row. */
    if (!names_sides && (options->csv || options->has_default_shapes)) return;
    for (size_t a = 0; a < jobs->count; a++)
        for (size_t b = a + 1; b < jobs->count && (jobs->count <= FEW_SIDES || b == a + 1); b++)
            note_pair(&options->shapes, jobs, seconds, a, b);
}
