#include "trial.h"

#include <stdio.h>

static void append(struct trials *trials, struct trial trial) {
    trials->items = resize(trials->items, trials->count + 1, sizeof trial);
    trials->items[trials->count++] = trial;
}

struct trials list_trials(const struct operation *operation, struct shape shape) {
    struct trials trials = {0};
    for (const struct recipe *recipe = operation->recipes; recipe->fill; recipe++) {
        bool has_second = recipe->second && !shape.square;
        for (int distance = 0; distance < (has_second ? KIND_COUNT : 1); distance++)
            for (int first = 0; first < KIND_COUNT; first++) {
                int second = (first + distance) % KIND_COUNT;
                if (are_paired(first, second))
                    append(&trials, (struct trial){recipe, first, second, has_second});
            }
    }
    return trials;
}

void fill_trial(struct operands *x, struct trial trial) {
    seed_kinds(x->shape.un << 40 ^ x->shape.vn << 16 ^ (limb)(trial.first << 8 | trial.second));
    trial.recipe->fill(x, trial.first, trial.second);
}

const char *trial_name(struct trial trial) {
    static char name[160];
    const struct recipe *recipe = trial.recipe;
    int used = snprintf(name, sizeof name, "%s: %s", recipe->first, name_of_kind(trial.first));
    if (trial.has_second)
        used += snprintf(name + used, sizeof name - (size_t)used, "; %s: %s", recipe->second,
                         name_of_kind(trial.second));
    if (recipe->remark) snprintf(name + used, sizeof name - (size_t)used, "; %s", recipe->remark);
    return name;
}
