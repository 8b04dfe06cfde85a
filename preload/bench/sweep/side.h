/* What the sweep asks of one side: a copy of side.c with a GMP of its own. */
#include <stdbool.h>

/* How operands are made. Random ones have any number of bits in their top limb, and full ones are
 * random in all 64. An exact dividend is a multiple of its divisor, and an exact radicand a power.
 * `BELOW` is one less than that, with a quotient of all ones. */
enum kind {
    RANDOM,
    FULL,
    EXACT,
    BELOW,
    ONES,
    SPARSE,
    /* The rest are only for Euclid's algorithm. */
    FIBONACCI,
    HUGE_FIRST,
    HUGE_MIDDLE,
    HUGE_LAST,
    LARGE_QUOTIENTS,
    EQUAL,
    SHARED_TOP,
    LONG_GCD,
    TWOS,
    ZERO_OR_ONE,
    KINDS
};

struct function {
    const char *name;
    /* What its one or two lengths are, for the report. */
    const char *lengths[2];
    /* The most limbs to try for each length, and 0 where there is no second one. */
    long longest[2];
    /* Whether it calls bigmul directly. The others are tried at fewer lengths. */
    bool is_direct;
    /* Makes operands, unless there are none of this kind and these lengths. */
    bool (*make)(enum kind kind, long first, long second);
    /* Calls the function `count` times, on the operands from number `from` on. */
    void (*run)(long from, long count);
};

struct side {
    /* The last has no name. */
    const struct function *functions;
    /* Makes the operands for one case, and says whether there are any. */
    bool (*prepare)(const struct function *function, enum kind kind, long first, long second);
    /* A digest of the latest results. */
    unsigned long (*digest)(void);
};
