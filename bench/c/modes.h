/* What the benchmark can measure. Each mode has a file of its own, mode_NAME.c. */
#ifndef MODES_H
#define MODES_H

#include "options.h"

struct mode {
    const char *name, *summary, *default_shapes;
    bool takes_algorithms, takes_peers, takes_operation, takes_plot;
    void (*run)(const struct options *options);
};

extern const struct mode CHECK_MODE, RACE_MODE, OPERATIONS_MODE;

/* The default comes first, and NULL last. */
extern const struct mode *const MODES[];

#endif
