/* Declaring tests, and failing them. Each test runs in a process of its own. */
#ifndef CHECK_H
#define CHECK_H

#include <inttypes.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "child.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define MIB ((size_t)1 << 20)
#ifdef _WIN32
#define PRINTF_LIKE(n) __attribute__((format(gnu_printf, n, n + 1)))
#else
#define PRINTF_LIKE(n) __attribute__((format(printf, n, n + 1)))
#endif

struct options {
    bool quick;         /* fewer and smaller cases, for emulators */
    char algorithm[64]; /* the only algorithm to try, or empty for all */
    uint64_t seed;
    unsigned workers; /* what bigmul_set_threads was given for this test */
};
extern struct options options;

/* A test's suite is the name of its file. A HOST_TEST runs with one worker and with two. */
#define TEST(name) DECLARE_TEST(name, 1)
#define HOST_TEST(name) DECLARE_TEST(name, 2)
#define DECLARE_TEST(name, most_workers)                             \
    static void name(void);                                          \
    __attribute__((constructor)) static void register_##name(void) { \
        register_test(__FILE__, #name, name, most_workers);          \
    }                                                                \
    static void name(void)
void register_test(const char *file, const char *name, void (*body)(void), unsigned most_workers);

#define CHECK(condition) CHECK_THAT(condition, "%s", #condition)
#define CHECK_THAT(condition, ...) \
    ((condition) ? (void)0 : fail_at(__FILE__, __LINE__, __VA_ARGS__))
#define CHECK_EQUAL(actual, expected) \
    check_equal_at(__FILE__, __LINE__, #actual, (uint64_t)(actual), (uint64_t)(expected))

_Noreturn void fail_at(const char *file, int line, const char *format, ...) PRINTF_LIKE(3);
void check_equal_at(const char *file, int line, const char *what, uint64_t actual,
                    uint64_t expected);

/* Ends a test that cannot run here, saying why. */
enum { EXIT_SKIPPED = 77 };
_Noreturn void skip(const char *reason);

/* Notes what is being tried, in memory that outlives a crash. Threads overwrite each other's notes.
 */
void note(const char *format, ...) PRINTF_LIKE(1);

/* As run_in_child, and keeps as a string the few lines that the child wrote on standard error. */
int run_and_read_errors(void (*body)(void *), void *argument, char *errors, size_t room);

static inline size_t unless_quick(size_t normal, size_t quick) {
    return options.quick ? quick : normal;
}

#endif
