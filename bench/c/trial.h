/* A trial is one set of hard inputs: a recipe of the operation's, and the kinds that go into it. */
#ifndef TRIAL_H
#define TRIAL_H

#include "operation.h"

struct trial {
    const struct recipe *recipe;
    int first, second;
    bool has_second;
};

struct trials {
    struct trial *items;
    size_t count;
};

/* Those whose two kinds are the same come first, since they are the easiest to follow up. */
struct trials list_trials(const struct operation *operation, struct shape shape);

/* The same inputs for the same trial and shape, in every run. */
void fill_trial(struct operands *operands, struct trial trial);

/* Such as "u: all ones; v: random", valid until the next call. */
const char *trial_name(struct trial trial);

#endif
