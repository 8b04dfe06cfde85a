/* u^v or u v, modulo a multiple of a small prime. Modulo that prime the result is easily checked. */
#include "library.h"
#include "operation.h"

#include <string.h>

static const limb MERSENNE_61 = ((limb)1 << 61) - 1;

static size_t full_exponent_bits(struct shape shape) { return 64 * shape.vn; }

static size_t bits_of_65537(struct shape shape) { return (void)shape, 17; }

static size_t exponent_limbs(const struct operands *x) {
    return (x->operation->exponent_bits(x->shape) + 63) / 64;
}

/* The modulus and the exponent have their top bits set, and the base is reduced. */
static void prepare_power(struct operands *x, limb parity) {
    size_t n = x->shape.un;
    x->u = add_input(x, "base", n, 1);
    x->u[n - 1] >>= 1;
    x->v = add_input(x, "exponent", exponent_limbs(x), 2);
    x->v[exponent_limbs(x) - 1] |= (limb)1 << 63;
    add_factored_modulus(x, parity);
    x->result = add_output(x, "power", n);
    add_mpz(x, n);
}

static void prepare_odd(struct operands *x) { prepare_power(x, 1); }

static void prepare_even(struct operands *x) { prepare_power(x, 0); }

static void prepare_65537(struct operands *x) {
    prepare_odd(x);
    x->v[0] = 65537;
}

static void fill_power(struct operands *x, int base, int exponent, int modulus) {
    size_t n = x->shape.un;
    fill_kind(x->u, n, base);
    if (x->operation != &POWM_65537) fill_kind(x->v, exponent_limbs(x), exponent);
    fill_kind_to_top(x->modulus, n, modulus);
    x->modulus[0] |= 1;
    if (x->operation != &POWM_EVEN) return;
    x->modulus[0]--;
    if (!x->modulus[n - 1]) x->modulus[0] = 2;
}

static void fill_base(struct operands *x, int base, int modulus) {
    fill_power(x, base, RANDOM_KIND, modulus);
}

static void fill_exponent(struct operands *x, int exponent, int modulus) {
    fill_power(x, RANDOM_KIND, exponent, modulus);
}

static void fill_modulus_as_base(struct operands *x, int modulus, int unused) {
    fill_power(x, unused, RANDOM_KIND, modulus);
    memcpy(x->u, x->modulus, x->shape.un * sizeof(limb));
}

static void fill_minus_one(struct operands *x, int modulus, int unused) {
    fill_modulus_as_base(x, modulus, unused);
    BIGMUL(bigmul_mpn_sub_1)(x->u, x->u, (bigmul_size_t)x->shape.un, 1);
}

/* A fixed exponent takes all but the first. */
static const struct recipe POWER_RECIPES[] = {
    {"exponent", "modulus", NULL, fill_exponent},
    {"base", "modulus", NULL, fill_base},
    {"modulus", NULL, "base equal to it", fill_modulus_as_base},
    {"modulus", NULL, "base one less", fill_minus_one},
    {0},
};

static bool is_reduced(const struct operands *x) {
    return compare_limbs(x->result, x->modulus, x->shape.un) < 0;
}

static bool is_power_right(const struct operands *x, limb prime) {
    (void)prime;
    /* A hard modulus has no known factor. */
    if (residue(x->modulus, x->shape.un, MODULUS_FACTOR) != 0) return is_reduced(x);
    limb base = (limb)residue(x->u, x->shape.un, MODULUS_FACTOR), power = 1;
    for (size_t bit = 64 * exponent_limbs(x); bit-- > 0;) {
        power = power * power % MODULUS_FACTOR;
        if (x->v[bit / 64] >> bit % 64 & 1) power = power * base % MODULUS_FACTOR;
    }
    return residue(x->result, x->shape.un, MODULUS_FACTOR) == power && is_reduced(x);
}

static int run_powm(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_powm) *powm = job->function;
    size_t n = x->shape.un, en = exponent_limbs(x);
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK)
        status = powm(x->result, x->u, n, x->v, en, x->modulus, n);
    return status;
}

static int run_mpz(const struct job *job, struct operands *x, size_t calls) {
    void (*powm)(struct mpz *, struct mpz *, struct mpz *, struct mpz *) = job->function;
    struct mpz base = as_mpz(x->u, x->shape.un), exponent = as_mpz(x->v, exponent_limbs(x));
    struct mpz modulus = as_mpz(x->modulus, x->shape.un);
    while (calls--) powm(&x->mpz, &base, &exponent, &modulus);
    return BIGMUL_OK;
}

static void tidy_mpz(struct operands *x) { take_mpz(x, x->shape.un); }

/* Converting the numbers is timed too, but only once for each batch. */
static int run_openssl(const struct job *job, struct operands *x, size_t calls) {
    int (*powm)(void *, void *, void *, void *, void *, void *) = job->function;
    static void *(*from_bytes)(const void *, int, void *);
    static int (*to_bytes)(void *, void *, int);
    static void *context, *power, *base, *exponent, *modulus;
    if (!context) {
        from_bytes = library_symbol(openssl_library(), "BN_lebin2bn");
        to_bytes = library_symbol(openssl_library(), "BN_bn2lebinpad");
        context = ((void *(*)(void))library_symbol(openssl_library(), "BN_CTX_new"))();
        power = from_bytes("", 1, NULL);
    }
    int bytes = (int)(x->shape.un * sizeof(limb));
    base = from_bytes(x->u, bytes, base);
    exponent = from_bytes(x->v, (int)(exponent_limbs(x) * sizeof(limb)), exponent);
    modulus = from_bytes(x->modulus, bytes, modulus);
    bool works = context && power && base && exponent && modulus;
    while (calls-- && works) works = powm(power, base, exponent, modulus, context, NULL);
    if (!works) die(EXIT_FAILED, "OpenSSL failed at %s", shape_name(x->shape));
    to_bytes(power, x->result, bytes);
    return BIGMUL_OK;
}

/* 2^61 - 1 divides 2^p - 1 if 61 divides p. */
static void prepare_mersenne(struct operands *x) {
    size_t n = x->shape.un, spare_bits = 64 * n % 61;
    x->u = add_input(x, "first factor", n, 1);
    x->v = add_input(x, "second factor", n, 2);
    x->modulus = memset(add_input(x, "modulus", n, 3), 0xff, n * sizeof(limb));
    x->result = add_output(x, "product", n);
    x->modulus[n - 1] >>= spare_bits;
    x->u[n - 1] >>= spare_bits;
    x->v[n - 1] >>= spare_bits;
    prepare_modulus(x, x->modulus, n);
}

static bool is_product_right(const struct operands *x, limb prime) {
    (void)prime;
    size_t n = x->shape.un;
    unsigned __int128 product = residue(x->u, n, MERSENNE_61) * residue(x->v, n, MERSENNE_61);
    return residue(x->result, n, MERSENNE_61) == product % MERSENNE_61 && is_reduced(x);
}

static int run_modulus_mul(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_modulus_mul) *mul = job->function;
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK) status = mul(x->result, x->u, x->v, x->prepared);
    return status;
}

static const struct signature ON_LIMBS = {"powm", .run = run_powm};
static const struct signature ON_MPZ = {"mpz_powm", .run = run_mpz, .tidy = tidy_mpz};
static const struct signature ON_BIGNUM = {.run = run_openssl};
static const struct signature MODULUS_MUL = {.run = run_modulus_mul};

#define POWER_FIELDS                                                                       \
    .table_shapes = "4 8 16 32 64 128 512", .long_shapes = "1000x1 1e4x1",                 \
    .check_shapes = "1..8+1 2..33+1x1 48x2 64x1", .input_limbs = longer_length,            \
    .unit_limbs = longer_length, .is_right = is_power_right,                               \
    .bigmul = {"bigmul_powm", &ON_LIMBS}, .gmp = {"__gmpz_powm", &ON_MPZ},                 \
    .peer_signatures = {&ON_LIMBS, &ON_MPZ}

const struct operation POWM = {
    .name = "powm",
    .summary = "a power with an odd modulus of N limbs, and an exponent of N or M",
    POWER_FIELDS,
    .exponent_bits = full_exponent_bits,
    .prepare = prepare_odd,
    .recipes = POWER_RECIPES,
    .openssl = {"BN_mod_exp_mont", &ON_BIGNUM},
};

const struct operation POWM_EVEN = {
    .name = "powm-even",
    .summary = "the same with an even modulus",
    POWER_FIELDS,
    .exponent_bits = full_exponent_bits,
    .prepare = prepare_even,
    .recipes = POWER_RECIPES,
};

const struct operation POWM_65537 = {
    .name = "powm-65537",
    .summary = "the same with an odd modulus and the exponent 65537",
    POWER_FIELDS,
    .exponent_bits = bits_of_65537,
    .prepare = prepare_65537,
    .recipes = POWER_RECIPES + 1,
    .openssl = {"BN_mod_exp_mont", &ON_BIGNUM},
};

const struct operation MERSENNE_MUL = {
    .name = "mersenne-mul",
    .summary = "a product by bigmul_modulus_mul, modulo a 2^p - 1 of N limbs",
    .table_shapes = "30 100 1000 1e4 1e5 1e6",
    .long_shapes = "1e5 1e6",
    .input_limbs = longer_length,
    .unit_limbs = longer_length,
    .prepare = prepare_mersenne,
    .is_right = is_product_right,
    .bigmul = {"bigmul_modulus_mul", &MODULUS_MUL},
};
