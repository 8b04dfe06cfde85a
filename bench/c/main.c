/* The benchmark of bigmul against GMP and other peers; see docs/benchmark.md. */
#include "arguments.h"
#include "fresh.h"
#include "library.h"
#include "modes.h"
#include "plot.h"
#include "verdict.h"

extern const struct mode SPEED_MODE, FIRST_CALL_MODE, PRODUCTS_MODE, THREADS_MODE, MEMORY_MODE,
    LIMIT_MODE, HUGE_MODE;

const struct mode *const MODES[] = {
    &SPEED_MODE,  &CHECK_MODE, &RACE_MODE, &FIRST_CALL_MODE, &PRODUCTS_MODE, &THREADS_MODE,
    &MEMORY_MODE, &LIMIT_MODE, &HUGE_MODE, &OPERATIONS_MODE, NULL,
};

int main(int argc, char **argv) {
    (void)argc;
    struct options options = parse_options(argv);
    open_libraries(&options);
    if (serve_as_fresh_process(&options)) return 0;
    if (options.plot) begin_plot(&options);
    options.mode->run(&options);
    if (options.plot) draw_plot(&options);
    return was_anything_wrong() ? EXIT_FAILED : 0;
}
