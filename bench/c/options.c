#include "options.h"

#include "modes.h"
#include "operation.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char USAGE[] =
    "Usage: bigmul-bench [OPTION]... [SHAPE]...\n"
    "   or: make bench ARGS='[OPTION]... [SHAPE]...'\n"
    "Times bigmul, GMP and peers in turns, and checks every result.\n"
    "\n"
    "Shapes, in 64-bit limbs (each mode has its own default):\n"
    "  1000  1e6  2^20         two operands of that length\n"
    "  1000x30                 unbalanced\n"
    "  sqr:64                  a square\n"
    "  16..4096                a range, doubling\n"
    "  16..4096:1.1  1..64+1   a range, by a factor or by a step\n"
    "  1000x1..64  sqr:4..99   a range may stand for any length\n"
    "  1e3..1e6/10             the second operand a tenth of the first\n"
    "\n"
    "Options:\n"
    "  --mode MODE               what to measure; see below\n"
    "  --operation NAME          measure this in place of a product; see below\n"
    "  --algorithm NAME,...      time these algorithms, side by side (default: auto)\n"
    "  --cutoff LIMBS,...        run each algorithm with each of these cut-offs\n"
    "  --peer [NAME=]LIB:SYMBOL  add a function with mpn_mul's signature; repeatable\n"
    "  --time SECONDS            the budget of one row (default: 0.1)\n"
    "  --csv                     print CSV in place of a table\n"
    "  --library LIB             the libbigmul.so to time (default: this build's)\n"
    "  --gmp LIB                 the GMP to compare with, or 'none' (default: the system's)\n"
    "  --help                    print this text\n"
    "\n"
    "BIGMUL_ISA, BIGMUL_THREADS and BIGMUL_MEMORY_LIMIT apply as in any program.\n"
    "\n"
    "Modes:\n";

static _Noreturn void print_help(void) {
    fputs(USAGE, stdout);
    for (const struct mode *const *mode = MODES; *mode; mode++)
        printf("  %-12s%s\n", (*mode)->name, (*mode)->summary);
    puts("\nOperations, on the shape N or NxM:");
    for (const struct operation *const *operation = OPERATIONS; *operation; operation++)
        printf("  %-16s%s\n", (*operation)->name, (*operation)->summary);
    exit(EXIT_SUCCESS);
}

static const struct mode *find_mode(const char *name) {
    for (const struct mode *const *mode = MODES; *mode; mode++)
        if (strcmp(name, (*mode)->name) == 0) return *mode;
    die(EXIT_BAD_USAGE, "unknown mode '%s'", name);
}

static double parse_seconds(const char *text) {
    char *end;
    double seconds = strtod(text, &end);
    if (*end || !(seconds > 0 && seconds <= 3600))
        die(EXIT_BAD_USAGE, "--time takes seconds, above 0 and up to 3600, not '%s'", text);
    return seconds;
}

/* Appends copies of the pieces of `text` between `separators`. */
static void split(struct words *words, const char *text, const char *separators) {
    char *copy = strcpy(resize(NULL, strlen(text) + 1, 1), text);
    for (char *word = strtok(copy, separators); word; word = strtok(NULL, separators)) {
        words->items = resize(words->items, words->count + 1, sizeof *words->items);
        words->items[words->count++] = word;
    }
}

/* If **argument is the option `name`, sets `value` from "name=value" or from the next argument. */
static bool take(char ***argument, const char *name, const char **value) {
    size_t length = strlen(name);
    if (strncmp(**argument, name, length) != 0) return false;
    char after = (**argument)[length];
    if (after != '=' && after != '\0') return false;
    *value = after == '=' ? **argument + length + 1 : *++*argument;
    if (!*value || !**value) die(EXIT_BAD_USAGE, "%s needs a value", name);
    return true;
}

static void reject_unused(const struct options *options) {
    const struct mode *mode = options->mode;
    if (options->peers.count && !mode->takes_peers)
        die(EXIT_BAD_USAGE, "mode '%s' takes no --peer", mode->name);
    if ((options->algorithms.count || options->cutoffs.count) && !mode->takes_algorithms)
        die(EXIT_BAD_USAGE, "mode '%s' takes no --algorithm or --cutoff", mode->name);
    if (options->operation && !mode->takes_operation)
        die(EXIT_BAD_USAGE, "mode '%s' takes no --operation", mode->name);
    if (options->operation && (options->peers.count || options->algorithms.count))
        die(EXIT_BAD_USAGE, "--peer and --algorithm are for products, not for an --operation");
    for (size_t i = 0; i < options->shapes.count; i++)
        if (options->shapes.items[i].square && (options->operation || mode == &OPERATIONS_MODE))
            die(EXIT_BAD_USAGE, "only a product has the shape sqr:N");
}

static const char *default_shapes(const struct options *options) {
    bool by_operation = options->operation && options->mode != &OPERATIONS_MODE;
    return by_operation ? options->operation->long_shapes : options->mode->default_shapes;
}

struct options parse_options(char **argv) {
    struct options options = {
        .argv = argv, .mode = MODES[0], .library = DEFAULT_LIBRARY, .seconds_per_row = 0.1};
    for (char **argument = argv + 1; *argument; argument++) {
        const char *value;
        if (strcmp(*argument, "--help") == 0 || strcmp(*argument, "-h") == 0) print_help();
        else if (strcmp(*argument, "--csv") == 0) options.csv = true;
        else if (take(&argument, "--mode", &value)) options.mode = find_mode(value);
        else if (take(&argument, "--operation", &value)) options.operation = find_operation(value);
        else if (take(&argument, "--algorithm", &value)) split(&options.algorithms, value, ",");
        else if (take(&argument, "--cutoff", &value)) split(&options.cutoffs, value, ",");
        else if (take(&argument, "--peer", &value)) split(&options.peers, value, "");
        else if (take(&argument, "--time", &value)) options.seconds_per_row = parse_seconds(value);
        else if (take(&argument, "--library", &value)) options.library = value;
        else if (take(&argument, "--gmp", &value)) options.gmp = value;
        else if (**argument == '-') die(EXIT_BAD_USAGE, "unknown option '%s'", *argument);
        else parse_shapes(&options.shapes, *argument);
    }
    if (options.operation && options.mode == MODES[0]) options.mode = &OPERATIONS_MODE;
    reject_unused(&options);
    if (!options.shapes.count) parse_shapes(&options.shapes, default_shapes(&options));
    return options;
}
