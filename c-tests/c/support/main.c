/* Runs one suite on the back end that BIGMUL_ISA names. The Rust driver is the usual way in. */
#include <getopt.h>
#include <stdio.h>

#include "harness.h"

static struct test {
    const char *file, *name;
    void (*body)(void);
    unsigned most_workers;
} tests[512];
static size_t test_count;

void register_test(const char *file, const char *name, void (*body)(void), unsigned most_workers) {
    CHECK(test_count < COUNT(tests));
    tests[test_count++] = (struct test){file, name, body, most_workers};
}

/* `wanted` is SUITE or SUITE/TEST. */
static bool is_wanted(const struct test *test, const char *wanted) {
    const char *suite = strrchr(test->file, '/') + 1;
    size_t length = strcspn(suite, ".");
    if (strncmp(wanted, suite, length) != 0) return false;
    return wanted[length] == '\0' ||
           (wanted[length] == '/' && strcmp(wanted + length + 1, test->name) == 0);
}

/* Only children call the library, so that every test begins with its first call. */
static void run_test(void *test) {
    seed_random(options.seed);
    if (options.workers > 1) bigmul_set_threads(options.workers);
    ((struct test *)test)->body();
}

static bool run_and_report(struct test *test) {
    note("%s", "before the first call");
    double start = seconds_of_children();
    int status = run_in_child(run_test, test);
    const char *workers = options.workers > 1 ? " with two workers" : "";
    if (status == 0) {
        printf("ok      %s%s (%.2f s)\n", test->name, workers, seconds_of_children() - start);
        return true;
    }
    if (exited_with(status, EXIT_SKIPPED)) {
        printf("skipped %s%s: %s\n", test->name, workers, shared_note());
        return true;
    }
    printf("FAILED  %s%s: %s\n        at %s\n", test->name, workers,
           cause_of_crash(status) ?: "a check failed", shared_note());
    return false;
}

static void check_algorithm_option(void *unused) {
    (void)unused;
    CHECK_THAT(bigmul_algorithm_from_name(options.algorithm) >= 0, "no algorithm is called %s",
               options.algorithm);
}

/* What the environment has made of the settings. */
static int print_settings(bool override) {
    if (override) {
        bigmul_set_threads(1);
        bigmul_set_memory_limit(0);
    }
    size_t bytes = 0;
    int status = bigmul_working_memory(&bytes, 1 << 26, 1 << 26);
    job j = new_job(MUL, parallel_limbs(), parallel_limbs(), RANDOM, RANDOM);
    run_job(&j, new_result(&j));
    printf("algorithm=%s next_sizes=", bigmul_algorithm_name(bigmul_algorithm_for(5000, 5000)));
    for (size_t n = 13; n < 1000000; n *= 3)
        printf("%zu,%zu;", bigmul_mulmod_bnm1_next_size(n), bigmul_mulmod_bnp1_next_size(n));
    /* How often workers start again depends on timing. Their number shows in the memory. */
    printf(" isa=%s threads_started=%d status=%d working_memory=%zu\n", bigmul_isa(),
           workers.requested > 0, status, bytes);
    return EXIT_SUCCESS;
}

static int usage(void) {
    fputs("usage: harness [--quick] [--algorithm NAME] [--seed N] SUITE[/TEST]\n"
          "       harness --isa | --reference | --settings | --overridden-settings\n",
          stderr);
    return 2;
}

int main(int argc, char **argv) {
    static const struct option flags[] = {
        {"quick", no_argument, NULL, 'q'},
        {"algorithm", required_argument, NULL, 'a'},
        {"seed", required_argument, NULL, 's'},
        {"isa", no_argument, NULL, 'i'},
        {"reference", no_argument, NULL, 'r'},
        {"settings", no_argument, NULL, 'e'},
        {"overridden-settings", no_argument, NULL, 'o'},
        {0},
    };
    prepare_for_children();
    for (int flag; (flag = getopt_long(argc, argv, "", flags, NULL)) != -1;) {
        switch (flag) {
        case 'q': options.quick = true; break;
        case 'a': snprintf(options.algorithm, sizeof options.algorithm, "%s", optarg); break;
        case 's': options.seed = strtoull(optarg, NULL, 10); break;
        case 'i': return puts(bigmul_isa()) < 0;
        case 'r': return puts(reference_name()) < 0;
        case 'e': return print_settings(false);
        case 'o': return print_settings(true);
        default: return usage();
        }
    }
    if (optind != argc - 1) return usage();
    if (*options.algorithm && run_in_child(check_algorithm_option, NULL) != 0) return EXIT_FAILURE;

    unsigned run = 0, failed = 0;
    for (size_t i = 0; i < test_count; i++) {
        if (!is_wanted(&tests[i], argv[optind])) continue;
        for (options.workers = 1; options.workers <= tests[i].most_workers;
             options.workers++, run++)
            failed += !run_and_report(&tests[i]);
    }
    if (run == 0) printf("no suite or test is called %s\n", argv[optind]);
    return run == 0 || failed > 0;
}
