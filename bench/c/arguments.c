#include "arguments.h"

#include "modes.h"
#include "operation.h"
#include "peer.h"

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
    "  --algorithm NAME,...      time these algorithms, side by side (default: auto);\n"
    "                            toom:5x3 is Toom-Cook with 5 pieces by 3, and toom:5 by 5\n"
    "  --cutoff LIMBS,...        run each algorithm with each of these cut-offs\n"
    "  --peer [NAME=]LIB:SYMBOL[@SIGNATURE]\n"
    "                            add a function of a shared library; repeatable. For a product\n"
    "                            it has the signature of mpn_mul, or else @mul_n or @sqr\n"
    "  --time SECONDS            the budget of one row (default: 0.1)\n"
    "  --csv                     print CSV in place of a table\n"
    "  --plot FILE.svg           draw the table too\n"
    "  --library LIB             the libbigmul to time (default: the one that came with this)\n"
    "  --gmp LIB                 the GMP to compare with, or 'none' (default: the system's)\n"
    "  --help                    print this text\n"
    "\n"
    "With --algorithm or --peer over a range, it also prints where the sides cross.\n"
    "BIGMUL_ISA, BIGMUL_THREADS, BIGMUL_MEMORY_LIMIT and BIGMUL_TUNING apply as in any program.\n"
    "The exit status is 1 after a wrong result or another failure, and 2 for a bad argument.\n"
    "\n"
    "Modes:\n";

static _Noreturn void print_help(void) {
    fputs(USAGE, stdout);
    for (const struct mode *const *mode = MODES; *mode; mode++)
        printf("  %-12s%s\n", (*mode)->name, (*mode)->summary);
    puts("\nOperations, on the shape N or NxM, and the signatures that their peers may have:");
    for (const struct operation *const *operation = OPERATIONS; *operation; operation++)
        printf("  %-17s%-24s%s\n", (*operation)->name, signature_names(*operation),
               (*operation)->summary);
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

/* Appends copies of the pieces of `text` between commas. */
static void split(struct words *words, const char *text) {
    for (char *word = strtok(copy_text(text), ","); word; word = strtok(NULL, ",")) {
        words->items = resize(words->items, words->count + 1, sizeof *words->items);
        words->items[words->count++] = word;
    }
}

static void add_peer(struct peers *peers, const char *text) {
    peers->items = resize(peers->items, peers->count + 1, sizeof *peers->items);
    peers->items[peers->count++] = parse_peer(text);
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
    if (options->operation && options->algorithms.count)
        die(EXIT_BAD_USAGE, "--algorithm and --cutoff are for products, not for an --operation");
    if (options->operation && mode == &CHECK_MODE && !options->operation->recipes)
        die(EXIT_BAD_USAGE, "mode 'check' does not take '%s', which needs a bigmul_modulus",
            options->operation->name);
    if (options->plot && !mode->takes_plot)
        die(EXIT_BAD_USAGE, "mode '%s' takes no --plot", mode->name);
    if (mode == &OPERATIONS_MODE && !options->operation && (options->plot || options->peers.count))
        die(EXIT_BAD_USAGE, "mode 'operations' takes --peer and --plot only with an --operation");
    for (size_t i = 0; i < options->shapes.count; i++)
        if (options->shapes.items[i].square && (options->operation || mode == &OPERATIONS_MODE))
            die(EXIT_BAD_USAGE, "only a product has the shape sqr:N");
}

static const char *default_shapes(const struct options *options) {
    const struct operation *operation = options->operation;
    if (!operation) return options->mode->default_shapes;
    if (options->mode == &OPERATIONS_MODE) return operation->table_shapes;
    return options->mode == &CHECK_MODE ? operation->check_shapes : operation->long_shapes;
}

struct options parse_options(char **argv) {
    struct options options = {.argv = argv, .mode = MODES[0], .seconds_per_row = 0.1};
    for (char **argument = argv + 1; *argument; argument++) {
        const char *value;
        if (strcmp(*argument, "--help") == 0 || strcmp(*argument, "-h") == 0) print_help();
        else if (strcmp(*argument, "--csv") == 0) options.csv = true;
        else if (take(&argument, "--mode", &value)) options.mode = find_mode(value);
        else if (take(&argument, "--operation", &value)) options.operation = find_operation(value);
        else if (take(&argument, "--algorithm", &value)) split(&options.algorithms, value);
        else if (take(&argument, "--cutoff", &value)) split(&options.cutoffs, value);
        else if (take(&argument, "--peer", &value)) add_peer(&options.peers, value);
        else if (take(&argument, "--time", &value)) options.seconds_per_row = parse_seconds(value);
        else if (take(&argument, "--plot", &value)) options.plot = value;
        else if (take(&argument, "--library", &value)) options.library = value;
        else if (take(&argument, "--gmp", &value)) options.gmp = value;
        else if (**argument == '-') die(EXIT_BAD_USAGE, "unknown option '%s'", *argument);
        else parse_shapes(&options.shapes, *argument);
    }
    for (size_t i = 0; i < options.peers.count && !options.operation; i++)
        options.operation = operation_of(&options.peers.items[i]);
    if (options.operation && options.mode == MODES[0]) options.mode = &OPERATIONS_MODE;
    reject_unused(&options);
    options.has_default_shapes = !options.shapes.count;
    if (options.has_default_shapes) parse_shapes(&options.shapes, default_shapes(&options));
    return options;
}
