/* Everything that a suite needs. */
#include <stdlib.h>
#include <string.h>

#include "algorithms.h"
#include "check.h"
#include "fence.h"
#include "host_allocator.h"
#include "host_threads.h"
#include "job.h"
#include "operands.h"
#include "pages.h"
#include "reference.h"
#include "reference_gcd.h"
#include "reference_natural.h"
#include "variety.h"
