/* Times every function that reaches bigmul, with and without it, and lists the cases in which
 * it is slower. Each side has a namespace of the loader to itself, so both take turns in one
 * process. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <err.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../seconds.h"
#include "side.h"

static const char USAGE[] =
    "Usage: sweep [OPTION...] SIDE.so libbigmul_gmp.so [FUNCTION...]\n"
    "  --below SPEED   list the cases under this multiple of the other side's speed (0.95)\n"
    "  --longest N     try no operand of more than N limbs\n"
    "  --against FILE  compare with another build of the drop-in, and not with GMP alone\n"
    "  --tables        print the speed of every case";

static const char *const KIND_NAMES[KINDS] = {
    "random",     "full",       "exact",       "below",     "ones",            "sparse",
    "Fibonacci",  "huge first", "huge middle", "huge last", "large quotients", "equal",
    "shared top", "long gcd",   "twos",        "0 or 1"};

/* Both end with 0. */
static const long DIRECT_LENGTHS[] = {1,  2,  3,  4,  5,  6,   7,   8,   9,    10,   12,    14, 16,
                                      20, 24, 33, 46, 64, 100, 150, 300, 1000, 3000, 30000, 0};
static const long INDIRECT_LENGTHS[] = {1,  2,   3,   4,    6,    8,     12, 20,
                                        40, 100, 300, 1000, 3000, 30000, 0};

/* Long against the clock's own cost, and short enough that most batches escape interrupts. */
static const double BATCH_SECONDS = 1e-4;
enum { FIRST_ROUNDS = 5, MOST_ROUNDS = 31, RETRIES = 5 };
static const char CASE_VARIABLE[] = "BIGMUL_SWEEP_CASE";
static char **arguments;

static struct {
    double below;
    long longest;
    const char *against;
    bool has_tables;
} options = {0.95, 30000, NULL, false};
/* The other side, and ours. */
static const struct side *sides[2];

/* The drop-in, if there is one, comes first in its namespace, as it would if it were preloaded. */
static const struct side *load(const char *path, const char *drop_in) {
    Lmid_t namespace = LM_ID_NEWLM;
    void *handle = drop_in ? dlmopen(namespace, drop_in, RTLD_NOW) : NULL;
    if (drop_in && (!handle || dlinfo(handle, RTLD_DI_LMID, &namespace))) errx(1, "%s", dlerror());
    const struct side *side =
        (handle = dlmopen(namespace, path, RTLD_NOW)) ? dlsym(handle, "side") : NULL;
    if (!side) errx(1, "%s", dlerror());
    return side;
}

static double time_of(int side, int function, long from, long count) {
    double start = seconds();
    sides[side]->functions[function].run(from, count);
    return seconds() - start;
}

static int ascending(const void *one, const void *other) {
    return (*(const double *)one > *(const double *)other) -
           (*(const double *)one < *(const double *)other);
}

/* The median over rounds, in each of which both sides take the same operands. */
static double median_speed(int function, long count, int rounds) {
    double speeds[MOST_ROUNDS], deadline = seconds() + 0.3;
    int done = 0;
    for (; done < rounds && (done < 3 || seconds() < deadline); done++) {
        double times[2];
        for (int turn = done; turn < done + 2; turn++)
            times[turn % 2] = time_of(turn % 2, function, done * count, count);
        if (sides[0]->digest() != sides[1]->digest())
            errx(1, "THE RESULTS DIFFER for %s", sides[0]->functions[function].name);
        speeds[done] = times[0] / times[1];
    }
    qsort(speeds, done, sizeof *speeds, ascending);
    return speeds[done / 2];
}

static bool prepare(int function, enum kind kind, long first, long second) {
    bool exists = true;
    for (int side = 0; side < 2; side++)
        exists &= sides[side]->prepare(&sides[side]->functions[function], kind, first, second);
    return exists;
}

/* Our speed as a multiple of the other side's, or 0 if there is no such case. */
static double speed_here(int function, enum kind kind, long first, long second, int rounds) {
    if (!prepare(function, kind, first, second)) return 0;
    long count = 1;
    while (time_of(0, function, 0, count) + time_of(1, function, 0, count) < 2 * BATCH_SECONDS ||
           count < 2)
        count *= 2;
    return median_speed(function, count, rounds);
}

/* The same from a new run of this program, which finds its one case in the environment. */
static double speed_in_new_process(int function, enum kind kind, long first, long second) {
    int ends[2], status;
    double speed;
    if (pipe(ends)) err(1, "pipe");
    if (fork() == 0) {
        char one_case[80];
        snprintf(one_case, sizeof one_case, "%d %d %ld %ld %d", function, kind, first, second,
                 ends[1]);
        setenv(CASE_VARIABLE, one_case, 1);
        execv("/proc/self/exe", arguments);
        _exit(1);
    }
    close(ends[1]);
    if (read(ends[0], &speed, sizeof speed) != sizeof speed || wait(&status) < 0)
        errx(1, "a retry failed");
    close(ends[0]);
    return speed;
}

static int answer_one_case(const char *one_case) {
    int function, kind, end;
    long first, second;
    if (sscanf(one_case, "%d %d %ld %ld %d", &function, &kind, &first, &second, &end) != 5)
        return 2;
    double speed = speed_here(function, kind, first, second, MOST_ROUNDS);
    return write(end, &speed, sizeof speed) != sizeof speed;
}

/* Unlucky addresses of code or data can halve the speed of either side, even if both run the same
 * code. So a case that seems to lose is tried again in new processes, and their median decides. */
static double speed_of(int function, enum kind kind, long first, long second) {
    double speeds[RETRIES] = {speed_here(function, kind, first, second, FIRST_ROUNDS)};
    if (speeds[0] == 0 || speeds[0] >= options.below) return speeds[0];
    for (int retry = 0; retry < RETRIES; retry++)
        speeds[retry] = speed_in_new_process(function, kind, first, second);
    qsort(speeds, RETRIES, sizeof *speeds, ascending);
    return speeds[RETRIES / 2];
}

static long cases, losses;

static void sweep(int index, enum kind kind) {
    const struct function *function = &sides[0]->functions[index];
    const long *lengths = function->is_direct ? DIRECT_LENGTHS : INDIRECT_LENGTHS;
    bool is_pair = function->longest[1] > 0;
    if (!prepare(index, kind, 1, is_pair)) return;
    if (options.has_tables) {
        printf("\n%s, %s: %s across, %s down\n     ", function->name, KIND_NAMES[kind],
               function->lengths[0], is_pair ? function->lengths[1] : "nothing");
        for (const long *first = lengths;
             *first && *first <= function->longest[0] && *first <= options.longest; first++)
            printf("%6ld", *first);
    }
    for (const long *next = lengths;
         *next && (next == lengths || (*next <= function->longest[1] && *next <= options.longest));
         next++) {
        long second = is_pair ? *next : 0;
        if (options.has_tables) printf("\n%5ld", second);
        for (const long *first = lengths;
             *first && *first <= function->longest[0] && *first <= options.longest; first++) {
            double speed = speed_of(index, kind, *first, second);
            bool is_loss = speed > 0 && speed < options.below;
            cases += speed > 0, losses += is_loss;
            if (options.has_tables) {
                printf(speed > 0 ? "%5.*f%c" : "      ", speed < 9.99 ? 2 : 0, speed,
                       is_loss ? '*' : ' ');
            } else if (is_loss) {
                printf("%.2f x  %s, %s: %s %ld", speed, function->name, KIND_NAMES[kind],
                       function->lengths[0], *first);
                printf(is_pair ? ", %s %ld\n" : "\n", function->lengths[1], second);
            }
            fflush(stdout);
        }
    }
    if (options.has_tables) puts("");
}

static double positive(const char *text) {
    char *end;
    double value = strtod(text, &end);
    if (*end || !(value > 0 && value < 1e9))
        errx(2, "\"%s\" is not a positive number\n%s", text, USAGE);
    return value;
}

/* A name may lack its mpz_ or mpn_. */
static int find(const char *name) {
    const struct function *functions = sides[0]->functions;
    for (int index = 0; functions[index].name; index++)
        if (!strcmp(functions[index].name, name) || !strcmp(functions[index].name + 4, name))
            return index;
    fprintf(stderr, "No function is called %s. Choose from", name);
    while (functions->name) fprintf(stderr, " %s", functions++->name);
    fputs("\n", stderr);
    exit(2);
}

int main(int argc, char **argv) {
    static const struct option flags[] = {{"below", 1, NULL, 'b'},
                                          {"longest", 1, NULL, 'l'},
                                          {"against", 1, NULL, 'a'},
                                          {"tables", 0, NULL, 't'},
                                          {0}};
    for (int flag; (flag = getopt_long(argc, argv, "", flags, NULL)) != -1;) {
        switch (flag) {
        case 'b': options.below = positive(optarg); break;
        case 'l': options.longest = positive(optarg); break;
        case 'a': options.against = optarg; break;
        case 't': options.has_tables = true; break;
        default: errx(2, "%s", USAGE);
        }
    }
    if (argc - optind < 2) errx(2, "%s", USAGE);
    sides[0] = load(argv[optind], options.against);
    sides[1] = load(argv[optind], argv[optind + 1]);
    if (getenv(CASE_VARIABLE)) return answer_one_case(getenv(CASE_VARIABLE));
    char **names = (arguments = argv) + optind + 2;
    for (char **name = names; *name; name++) find(*name);
    for (int at = 0; *names ? names[at] != NULL : sides[0]->functions[at].name != NULL; at++)
        for (enum kind kind = 0; kind < KINDS; kind++) sweep(*names ? find(names[at]) : at, kind);
    printf("%ld of %ld cases are under %.2f x %s.\n", losses, cases, options.below,
           options.against ? options.against : "GMP");
    return 0;
}
