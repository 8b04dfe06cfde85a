/* The benchmark of bigmul against GMP and other peers; see docs/benchmark.md. */
#include "fresh.h"
#include "library.h"
#include "modes.h"

extern const struct mode SPEED_MODE, RACE_MODE, FIRST_CALL_MODE, PRODUCTS_MODE, THREADS_MODE,
    MEMORY_MODE, LIMIT_MODE, HUGE_MODE;

const struct mode *const MODES[] = {
    &SPEED_MODE,  &RACE_MODE,  &FIRST_CALL_MODE, &PRODUCTS_MODE, &THREADS_MODE,
    &MEMORY_MODE, &LIMIT_MODE, &HUGE_MODE,       &OPERATIONS_MODE, NULL,
};

int main(int argc, char **argv) {
    (void)argc;
    struct options options = parse_options(argv);
    open_libraries(&options);
    if (!serve_as_fresh_process(&options)) options.mode->run(&options);
    return 0;
}
