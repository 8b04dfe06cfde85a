/* Memory between two pages that fault when touched. */
#ifndef FENCE_H
#define FENCE_H

#include "operands.h"

typedef struct {
    limb *start, *end;
} fenced;

/* At least `bytes`; `start` is null if the system has no room. */
fenced map_fenced(size_t bytes);
void unmap_fenced(fenced);
fenced read_only_operand(size_t n, kind);

#endif
