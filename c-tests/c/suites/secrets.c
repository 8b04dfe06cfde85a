/* No branch and no address depends on the operands' values: in products of up to 10 limbs, and in
 * those of the drop-in's loops that GMP's constant-time functions call. */
#include "harness.h"
#include "stepper.h"

enum { MOST = 10 };
static limb r[2 * MOST], u[MOST], v[MOST];
#define R ((uint64_t)r)
#define U ((uint64_t)u)
#define V ((uint64_t)v)

TEST(every_small_product) {
    for (size_t un = 1; un <= MOST; un++) {
        for (size_t vn = 1; vn <= MOST; vn++) {
            note("%zu by %zu limbs", un, vn);
            CHECK(is_constant_time(CALL(bigmul_mpn_mul, R, U, un, V, vn), u, un, v, vn));
            if (!options.quick || un + vn == MOST + 5)
                CHECK(is_constant_time(CALL(bigmul_mul, R, U, un, V, vn), u, un, v, vn));
        }
        CHECK(is_constant_time(CALL(bigmul_mpn_mul_n, R, U, V, un), u, un, v, un));
    }
}

TEST(every_small_square) {
    for (size_t n = 1; n <= MOST; n++) {
        note("%zu limbs", n);
        CHECK(is_constant_time(CALL(bigmul_mpn_sqr, R, U, n), u, n, u, n));
        CHECK(is_constant_time(CALL(bigmul_mul, R, U, n, U, n), u, n, u, n));
    }
}

static volatile limb table[16];

static void branch_on(const limb *secret) {
    if (*secret & 1) table[0] = 1;
}

static void look_up(const limb *secret) {
    table[*secret % COUNT(table)] = 1;
}
static void add_up(const limb *secret) {
    table[0] += *secret;
}

TEST(the_traces_show_a_leak) {
    CHECK(!is_constant_time(CALL(branch_on, U), u, 1, v, 1));
    CHECK(!is_constant_time(CALL(look_up, U), u, 1, v, 1));
    CHECK(is_constant_time(CALL(add_up, U), u, 1, v, 1));
}

#if defined __x86_64__ && defined __GLIBC__

#include <dlfcn.h>

/* A namespace of its own keeps the drop-in from the harness's GMP, and puts it first as a preload
 * would. It reads the variables as they are now. */
static void *load_drop_in(void) {
#ifdef __SANITIZE_ADDRESS__
    skip("AddressSanitizer does not reach into another namespace");
#endif
    void *drop_in = dlmopen(LM_ID_NEWLM, DROP_IN, RTLD_NOW);
    CHECK_THAT(drop_in, "%s", dlerror());
    return drop_in;
}

static void *find(void *library, const char *name) {
    void *function = dlsym(library, name);
    CHECK_THAT(function, "%s", dlerror());
    return function;
}

/* Outputs and factors are secret too, so all lie in these two buffers. */
enum { LONGEST = 100 };
static limb x[2 * LONGEST], y[LONGEST + 2];
static void *loop;
#define LOOP(...) ((limb(*)(__VA_ARGS__))loop)

static void row(size_t n) {
    LOOP(limb *, limb *, size_t, limb)(x + n, x, n, *y);
}
static void sum(size_t n) {
    LOOP(limb *, limb *, limb *, size_t)(x + n, x, y, n);
}
static void shift(size_t n) {
    LOOP(limb *, limb *, size_t, unsigned)(x + n, x, n, 1 + *y % 63);
}
static void copy(size_t n) {
    LOOP(limb *, limb *, size_t)(x + n, x, n);
}
/* The same instructions run whether or not the inverse is right. */
static void redc_1(size_t n) {
    LOOP(limb *, limb *, limb *, size_t, limb)(x, x, y, n, y[n]);
}
static void redc_2(size_t n) {
    LOOP(limb *, limb *, limb *, size_t, limb *)(x, x, y, n, y + n);
}

/* Past `last`, a length runs no instruction that a shorter one does not, except for the vectors of
 * a long sum. */
static const struct loop {
    const char *name;
    void (*call)(size_t n);
    size_t last;
} loops[] = {
    {"__gmpn_mul_1", row, 17},    {"__gmpn_addmul_1", row, 17},  {"__gmpn_submul_1", row, 17},
    {"__gmpn_add_n", sum, 17},    {"__gmpn_sub_n", sum, 17},     {"__gmpn_lshift", shift, 27},
    {"__gmpn_rshift", shift, 27}, {"__gmpn_copyi", copy, 27},    {"__gmpn_copyd", copy, 27},
    {"__gmpn_com", copy, 27},     {"__gmpn_redc_1", redc_1, 17}, {"__gmpn_redc_2", redc_2, 17},
};

static void check_loop(void *drop_in, const struct loop *each, size_t first, size_t last) {
    loop = find(drop_in, each->name);
    for (size_t n = first; n <= last; n++) {
        note("%s, %zu limbs", each->name, n);
        CHECK(is_constant_time(CALL(each->call, n), x, 2 * n, y, n + 2));
    }
}

TEST(every_loop_of_the_drop_in) {
    void *drop_in = load_drop_in();
    for (const struct loop *each = loops; each < loops + COUNT(loops); each++) {
        bool is_linear = each->call != redc_1 && each->call != redc_2;
        check_loop(drop_in, each, 1, options.quick && !is_linear ? 3 : each->last);
        if (options.quick && !is_linear) check_loop(drop_in, each, 13, 13);
        if (each->call == sum) check_loop(drop_in, each, 63, 71);
        if (is_linear && !options.quick) check_loop(drop_in, each, LONGEST, LONGEST);
    }
}

static void check_setting(void *assignment) {
    putenv(assignment);
    void *drop_in = load_drop_in();
    for (size_t i = 0; i < COUNT(loops); i++) check_loop(drop_in, &loops[i], 3, 3);
}

/* Without a GMP to leave them to, BIGMUL_REPLACE sends calls to our code by the slower road. */
TEST(the_same_under_each_setting) {
    static char *const settings[] = {"BIGMUL_STATS=1", "BIGMUL_ALGORITHM=toom3", "BIGMUL_THREADS=2",
                                     "BIGMUL_REPLACE=mul", "BIGMUL_MEMORY_LIMIT=1"};
    char errors[500];
    for (size_t i = 0; i < COUNT(settings); i++)
        CHECK_THAT(run_and_read_errors(check_setting, settings[i], errors, sizeof errors) == 0,
                   "%s: %s", settings[i], errors);
}

#ifdef HAVE_GMP

#include <gmp.h>

static void *gmp;
static limb modulus[LONGEST], scratch[2000], result[LONGEST];
static void *drop_in_base;
static size_t steps_in_the_drop_in;

static bool count_step(const mcontext_t *cpu, size_t step) {
    Dl_info object;
    (void)step;
    steps_in_the_drop_in +=
        dladdr((void *)program_counter(cpu), &object) && object.dli_fbase == drop_in_base;
    return steps_in_the_drop_in < 10;
}

/* GMP does not hide a modulus or a divisor, so that stays the same. */
static void check_in_gmp(const char *name, void (*function)(size_t n), size_t n) {
    note("%s, %zu limbs", name, n);
    loop = find(gmp, name);
    fill(modulus, n, RANDOM), modulus[0] |= 1, modulus[n - 1] >>= 5;
    CHECK(is_constant_time(CALL(function, n), x, 2 * n, y, 1));
    steps_in_the_drop_in = 0;
    step_through(CALL(function, n), count_step);
    bool has_fast_loops = __builtin_cpu_supports("adx") && __builtin_cpu_supports("avx2");
    CHECK_THAT(steps_in_the_drop_in > 0 || !has_fast_loops, "no call reached the drop-in");
}

/* GMP's own code shows how long the result is, and whether the exponent is odd. */
static void powm_sec(size_t n) {
    *x |= 2, *y |= 1 << 20 | 1;
    mpz_t power = {{LONGEST, 0, result}}, base = {{0, 2 * n, x}}, exponent = {{0, 1, y}};
    LOOP(mpz_ptr, mpz_ptr, mpz_ptr, mpz_ptr)(power, base, exponent, &(__mpz_struct){0, n, modulus});
}

static void sec_div_qr(size_t n) {
    LOOP(limb *, limb *, size_t, limb *, size_t, limb *)(result, x, 2 * n, modulus, n, scratch);
}

TEST(gmps_constant_time_functions_on_the_drop_in) {
    void *drop_in = load_drop_in();
    Dl_info object;
    Lmid_t namespace;
    CHECK(dladdr(find(drop_in, "__gmpn_add_n"), &object));
    CHECK(dlinfo(drop_in, RTLD_DI_LMID, &namespace) == 0);
    drop_in_base = object.dli_fbase;
    CHECK_THAT(gmp = dlmopen(namespace, "libgmp.so.10", RTLD_NOW), "%s", dlerror());
    for (size_t n = 1; n <= unless_quick(10, 2); n += 1 + n / 2)
        check_in_gmp("__gmpn_sec_div_qr", sec_div_qr, n);
    if (!options.quick) check_in_gmp("__gmpz_powm_sec", powm_sec, 2);
}

#endif
#endif
