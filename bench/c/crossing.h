/* Where one of two noisy curves passes below the other. */
#ifndef CROSSING_H
#define CROSSING_H

#include <stdbool.h>
#include <stddef.h>

struct crossing {
    size_t last, first; /* the old leader's last clear win, and the new leader's first */
    double at;          /* where they cross, as a row with a fraction */
    bool first_side_led;
};

struct comparison {
    size_t wins[2]; /* the rows that each side clearly wins */
    size_t crossing_count;
    struct crossing *crossings; /* from malloc */
};

/* `ratios` holds the first side's time over the second's, for at least three rows. */
struct comparison compare_curves(const double *ratios, size_t count);

#endif
