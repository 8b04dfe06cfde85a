/* Every mpz function that reaches bigmul, and operands for it. Both sides make the same ones. */
#include "side.h"

#include <gmp.h>
#include <stdlib.h>

/* A case cycles through so many operands that the CPU cannot learn its branches. Long operands
 * have branches enough of their own, so there are fewer of them. */
enum { MOST_OPERANDS = 1024, LIMBS_IN_ALL = 1 << 15 };

static struct operands {
    mpz_t a, b, c;
    unsigned long word;
    char *text;
} all[MOST_OPERANDS], *making;
static long operand_count;
static gmp_randstate_t random_state;

static mpz_t r, s, t;
static char *text;
static long answer;

/* A number of this many limbs, whose top one has any number of bits. */
static void number(mpz_t x, enum kind kind, long limbs) {
    mp_bitcnt_t top = 64 * limbs - 1;
    if (kind == FULL) {
        mpz_urandomb(x, random_state, top + 1);
        return;
    }
    if (gmp_urandomb_ui(random_state, 2)) top -= gmp_urandomm_ui(random_state, 62);
    mpz_set_ui(x, kind == SPARSE);
    if (kind < ONES) mpz_urandomb(x, random_state, top);
    if (kind == SPARSE && gmp_urandomb_ui(random_state, 1))
        mpz_setbit(x, gmp_urandomm_ui(random_state, top));
    mpz_setbit(x, top + (kind == ONES));
    if (kind == ONES) mpz_sub_ui(x, x, 1);
}

static bool is_plain(enum kind kind) { return kind != EXACT && kind != BELOW; }

static bool one_number(enum kind kind, long limbs, long unused) {
    (void)unused;
    number(making->a, kind, limbs);
    return is_plain(kind);
}

static bool factors(enum kind kind, long longer, long shorter) {
    number(making->b, kind, shorter);
    return longer >= shorter && one_number(kind, longer, 0);
}

static bool division(enum kind kind, long quotient, long divisor) {
    number(making->b, kind, divisor);
    number(making->a, kind == BELOW ? ONES : kind,
           is_plain(kind) ? quotient + divisor - 1 : quotient);
    if (kind == BELOW) mpz_add_ui(making->a, making->a, 1);
    if (!is_plain(kind)) mpz_mul(making->a, making->a, making->b);
    if (kind == BELOW) mpz_sub_ui(making->a, making->a, 1);
    return true;
}

static bool exact_division(enum kind kind, long quotient, long divisor) {
    factors(kind, quotient, divisor);
    number(making->a, kind, quotient);
    mpz_mul(making->a, making->a, making->b);
    return is_plain(kind);
}

static bool multiple_of_word(enum kind kind, long limbs, long unused) {
    bool exists = exact_division(kind, limbs, 1 + unused);
    making->word = mpz_get_ui(making->b);
    return exists;
}

/* Lengthens a and b by steps of Euclid's algorithm, backwards, until a has more than `bits`. A
 * quotient has `quotient_bits`, or if that is 0, what random numbers would give. */
static void add_steps(mp_bitcnt_t bits, mp_bitcnt_t quotient_bits) {
    while (mpz_sizeinbase(making->a, 2) <= bits) {
        unsigned long unit = 1 + gmp_urandomb_ui(random_state, 8);
        mpz_urandomb(making->c, random_state, quotient_bits);
        if (quotient_bits) mpz_setbit(making->c, quotient_bits - 1);
        else mpz_set_ui(making->c, 256 / unit);
        mpz_addmul(making->b, making->a, making->c);
        mpz_swap(making->a, making->b);
    }
}

/* Two numbers of one length, whose quotients are as the kind says. A huge one takes half of it. */
static void by_quotients(enum kind kind, mp_bitcnt_t bits) {
    mpz_set_ui(making->a, 1), mpz_set_ui(making->b, 0);
    if (kind == FIBONACCI) {
        mpz_fib2_ui(making->a, making->b, 1.44 * bits - gmp_urandomm_ui(random_state, 32));
    } else if (kind == LARGE_QUOTIENTS) {
        mp_bitcnt_t quotient_bits = 8 + gmp_urandomm_ui(random_state, bits < 200 ? bits / 4 : 80);
        add_steps(bits - quotient_bits - 1, quotient_bits);
    } else {
        add_steps(kind == HUGE_FIRST ? bits / 2 - 10 : kind == HUGE_MIDDLE ? bits / 4 : 0, 0);
        add_steps(mpz_sizeinbase(making->a, 2), bits / 2);
        add_steps(bits - 20, 0);
    }
}

/* Operands for Euclid's algorithm. An exact pair is a number and its divisor. */
static bool euclid(enum kind kind, long longer, long shorter) {
    mpz_ptr a = making->a, b = making->b, c = making->c;
    if (kind >= FIBONACCI && kind <= SHARED_TOP && longer != shorter) return false;
    if (kind == BELOW ||
        !factors(kind < FIBONACCI && kind != EXACT ? kind : RANDOM, longer, shorter))
        return false;
    switch (kind) {
    case EXACT: number(c, RANDOM, longer - shorter + 1), mpz_mul(a, b, c); break;
    case EQUAL: mpz_setbit(b, 0), mpz_set(a, b); break;
    case SHARED_TOP: mpz_urandomb(c, random_state, 32 * longer), mpz_add(a, b, c); break;
    case LONG_GCD:
        mpz_urandomb(c, random_state, 32 * shorter), mpz_setbit(c, 0);
        mpz_cdiv_q(a, a, c), mpz_mul(a, a, c);
        mpz_cdiv_q(b, b, c), mpz_mul(b, b, c);
        break;
    case TWOS:
        mpz_cdiv_q_2exp(a, a, 48 * shorter), mpz_mul_2exp(a, a, 48 * shorter);
        mpz_cdiv_q_2exp(b, b, 32 * shorter), mpz_mul_2exp(b, b, 32 * shorter);
        break;
    case ZERO_OR_ONE: mpz_set_ui(b, gmp_urandomb_ui(random_state, 1)); return shorter == 1;
    default:
        if (kind >= FIBONACCI) by_quotients(kind, 64 * longer);
    }
    return true;
}

static bool nonzero_euclid(enum kind kind, long longer, long shorter) {
    bool exists = euclid(kind, longer, shorter);
    if (!mpz_sgn(making->b)) mpz_set_ui(making->b, 1);
    return exists;
}

/* The Jacobi symbol of two even numbers takes no work. */
static bool odd_euclid(enum kind kind, long longer, long shorter) {
    bool exists = nonzero_euclid(kind, longer, shorter);
    if (exists && mpz_even_p(making->a))
        mpz_tdiv_q_2exp(making->b, making->b, mpz_scan1(making->b, 0));
    return exists;
}

static bool radicand(enum kind kind, long limbs, unsigned long degree) {
    number(making->a, kind, limbs);
    if (is_plain(kind)) return true;
    mpz_root(making->a, making->a, degree);
    mpz_pow_ui(making->a, making->a, degree);
    mpz_sub_ui(making->a, making->a, kind == BELOW);
    return true;
}

static bool square(enum kind kind, long limbs, long unused) {
    return radicand(kind, limbs, 2 + unused);
}

static bool cube(enum kind kind, long limbs, long unused) {
    return radicand(kind, limbs, 3 + unused);
}

/* An exact number is a power of the base. */
static bool digits(enum kind kind, long limbs, int base) {
    number(making->a, kind, limbs);
    if (!is_plain(kind)) mpz_ui_pow_ui(making->a, base, mpz_sizeinbase(making->a, base) - 1);
    mpz_sub_ui(making->a, making->a, kind == BELOW);
    free(making->text);
    making->text = mpz_get_str(NULL, base, making->a);
    return true;
}

#define DIGITS(base)                                                                               \
    static bool digits_##base(enum kind kind, long limbs, long unused) {                           \
        return digits(kind, limbs, base + unused);                                                 \
    }
DIGITS(2)
DIGITS(7)
DIGITS(10)
DIGITS(16)
DIGITS(62)

static bool word_power(enum kind kind, long limbs, long exponent) {
    making->word = exponent + 1;
    return one_number(kind, limbs, 0);
}

/* A word whose factorial, or the like, has about this many limbs. */
static bool word(enum kind kind, long limbs, long unused) {
    making->word = 16 * limbs + gmp_urandomm_ui(random_state, 16);
    return one_number(kind, 1 + unused, 0) && kind == RANDOM;
}

/* The exponent has so many bits below its top one, and so is at least 2. */
static bool power(enum kind kind, long modulus, long bits, long base) {
    number(making->a, kind, base);
    number(making->b, kind, modulus);
    mpz_setbit(making->b, 0);
    number(making->c, kind, bits / 64 + 2);
    mpz_tdiv_q_2exp(making->c, making->c, mpz_sizeinbase(making->c, 2) - bits - 1);
    making->word = mpz_get_ui(making->c);
    return is_plain(kind);
}

static bool odd_power(enum kind kind, long modulus, long bits) {
    return power(kind, modulus, bits, modulus);
}

static bool small_base(enum kind kind, long modulus, long bits) {
    bool exists = power(kind, modulus, bits, 1);
    mpz_set_ui(making->a, 2 + gmp_urandomm_ui(random_state, 10));
    return exists;
}

static bool long_base(enum kind kind, long modulus, long bits) {
    return power(kind, modulus, bits, 3 * modulus);
}

static bool even_power(enum kind kind, long modulus, long bits) {
    bool exists = odd_power(kind, modulus, bits);
    mpz_mul_2exp(making->b, making->b, 1 + gmp_urandomm_ui(random_state, 64));
    return exists;
}

#define ONE(longest)                                                                               \
    {"limbs"}, { longest }
#define PAIR(longest)                                                                              \
    {"longer", "shorter"}, { longest, longest }
#define DIVISION(longest)                                                                          \
    {"quotient", "divisor"}, { longest, longest }
#define POWER(longest) {"modulus", "exponent's bits less 1"}, {longest, 300}
#define WORD_POWER(longest) {"base", "exponent less 1"}, {longest, 100}

/* A row has the name, the lengths, whether it is direct, the operands and the call. */
#define FUNCTIONS(X)                                                                               \
    X(mul, PAIR(30000), true, factors, mpz_mul(r, a, b))                                           \
    X(mul_square, ONE(30000), true, one_number, mpz_mul(r, a, a))                                  \
    X(addmul, PAIR(1000), false, factors, (mpz_set_ui(r, 1), mpz_addmul(r, a, b)))                 \
    X(submul, PAIR(1000), false, factors, (mpz_set_ui(r, 1), mpz_submul(r, a, b)))                 \
    X(tdiv_qr, DIVISION(30000), true, division, mpz_tdiv_qr(r, s, a, b))                           \
    X(tdiv_q, DIVISION(30000), true, division, mpz_tdiv_q(r, a, b))                                \
    X(tdiv_r, DIVISION(1000), true, division, mpz_tdiv_r(r, a, b))                                 \
    X(fdiv_qr, DIVISION(1000), false, division, mpz_fdiv_qr(r, s, a, b))                           \
    X(fdiv_q, DIVISION(1000), false, division, mpz_fdiv_q(r, a, b))                                \
    X(fdiv_r, DIVISION(1000), false, division, mpz_fdiv_r(r, a, b))                                \
    X(cdiv_qr, DIVISION(1000), false, division, mpz_cdiv_qr(r, s, a, b))                           \
    X(cdiv_q, DIVISION(1000), false, division, mpz_cdiv_q(r, a, b))                                \
    X(cdiv_r, DIVISION(1000), false, division, mpz_cdiv_r(r, a, b))                                \
    X(mod, DIVISION(1000), false, division, mpz_mod(r, a, b))                                      \
    X(divexact, DIVISION(30000), true, exact_division, mpz_divexact(r, a, b))                      \
    X(divexact_ui, ONE(3000), true, multiple_of_word, mpz_divexact_ui(r, a, each->word))           \
    X(divisible_p, DIVISION(3000), false, division, answer = mpz_divisible_p(a, b))                \
    X(congruent_p, DIVISION(3000), false, division, answer = mpz_congruent_p(a, b, b))             \
    X(remove, DIVISION(300), false, division, answer = mpz_remove(r, a, b))                        \
    X(sqrt, ONE(30000), true, square, mpz_sqrt(r, a))                                              \
    X(sqrtrem, ONE(30000), true, square, mpz_sqrtrem(r, s, a))                                     \
    X(perfect_square_p, ONE(3000), true, square, answer = mpz_perfect_square_p(a))                 \
    X(root, ONE(3000), false, cube, answer = mpz_root(r, a, 3))                                    \
    X(rootrem, ONE(3000), false, cube, mpz_rootrem(r, s, a, 3))                                    \
    X(perfect_power_p, ONE(300), false, cube, answer = mpz_perfect_power_p(a))                     \
    X(get_str_2, ONE(3000), true, digits_2, mpz_get_str(text, 2, a))                               \
    X(get_str_7, ONE(3000), true, digits_7, mpz_get_str(text, 7, a))                               \
    X(get_str_10, ONE(30000), true, digits_10, mpz_get_str(text, 10, a))                           \
    X(get_str_16, ONE(3000), true, digits_16, mpz_get_str(text, 16, a))                            \
    X(get_str_62, ONE(3000), true, digits_62, mpz_get_str(text, 62, a))                            \
    X(set_str_2, ONE(3000), true, digits_2, mpz_set_str(r, each->text, 2))                         \
    X(set_str_7, ONE(3000), true, digits_7, mpz_set_str(r, each->text, 7))                         \
    X(set_str_10, ONE(30000), true, digits_10, mpz_set_str(r, each->text, 10))                     \
    X(set_str_16, ONE(3000), true, digits_16, mpz_set_str(r, each->text, 16))                      \
    X(set_str_62, ONE(3000), true, digits_62, mpz_set_str(r, each->text, 62))                      \
    X(powm, POWER(300), true, odd_power, mpz_powm(r, a, c, b))                                     \
    X(powm_even, POWER(300), false, even_power, mpz_powm(r, a, c, b))                              \
    X(powm_small_base, POWER(300), false, small_base, mpz_powm(r, a, c, b))                        \
    X(powm_long_base, POWER(300), false, long_base, mpz_powm(r, a, c, b))                          \
    X(powm_ui, POWER(300), false, odd_power, mpz_powm_ui(r, a, each->word, b))                     \
    X(pow_ui, WORD_POWER(300), false, word_power, mpz_pow_ui(r, a, each->word))                    \
    X(ui_pow_ui, ONE(3000), false, word, mpz_ui_pow_ui(r, 10, each->word))                         \
    X(gcd, PAIR(3000), true, euclid, mpz_gcd(r, a, b))                                             \
    X(gcdext, PAIR(3000), true, euclid, mpz_gcdext(r, s, t, a, b))                                 \
    X(invert, PAIR(3000), true, nonzero_euclid, answer = mpz_invert(r, b, a))                      \
    X(lcm, PAIR(1000), false, euclid, mpz_lcm(r, a, b))                                            \
    X(jacobi, PAIR(3000), true, odd_euclid, answer = mpz_jacobi(a, b))                             \
    X(probab_prime_p, ONE(64), false, one_number, answer = mpz_probab_prime_p(a, 25))              \
    X(nextprime, ONE(8), false, one_number, mpz_nextprime(r, a))                                   \
    X(fac_ui, ONE(3000), false, word, mpz_fac_ui(r, each->word))                                   \
    X(mfac_uiui, ONE(3000), false, word, mpz_mfac_uiui(r, each->word, 3))                          \
    X(primorial_ui, ONE(3000), false, word, mpz_primorial_ui(r, each->word))                       \
    X(bin_ui, ONE(100), false, word, mpz_bin_ui(r, a, each->word / 16))                            \
    X(bin_uiui, ONE(3000), false, word, mpz_bin_uiui(r, 4 * each->word, each->word))               \
    X(fib_ui, ONE(3000), false, word, mpz_fib_ui(r, 6 * each->word))                               \
    X(lucnum_ui, ONE(3000), false, word, mpz_lucnum_ui(r, 6 * each->word))

#define DEFINE(name, lengths, is_direct, make, call)                                               \
    static void run_##name(long from, long count) {                                                \
        for (long at = from % operand_count; count-- > 0;                                          \
             at = at + 1 < operand_count ? at + 1 : 0) {                                           \
            struct operands *each = &all[at];                                                      \
            __attribute__((unused)) mpz_srcptr a = each->a, b = each->b, c = each->c;              \
            call;                                                                                  \
        }                                                                                          \
    }
#define ROW(name, lengths, is_direct, make, call) {#name, lengths, is_direct, make, run_##name},

FUNCTIONS(DEFINE)
static const struct function functions[] = {FUNCTIONS(ROW){0}};

static bool prepare(const struct function *function, enum kind kind, long first, long second) {
    bool is_euclid = function->make == euclid || function->make == nonzero_euclid ||
                     function->make == odd_euclid;
    if (kind >= FIBONACCI && !is_euclid) return false;
    if (!text) {
        gmp_randinit_lc_2exp_size(random_state, 128);
        mpz_inits(r, s, t, NULL);
        for (int at = 0; at < MOST_OPERANDS; at++) mpz_inits(all[at].a, all[at].b, all[at].c, NULL);
    }
    gmp_randseed_ui(random_state, 1);
    text = realloc(text, 64 * first + 2);
    *text = answer = 0;
    mpz_set_ui(r, 0), mpz_set_ui(s, 0), mpz_set_ui(t, 0);
    operand_count = 1 + LIMBS_IN_ALL / (first + second);
    if (operand_count > MOST_OPERANDS) operand_count = MOST_OPERANDS;
    for (making = all; making < all + operand_count; making++)
        if (!function->make(kind, first, second)) return false;
    return true;
}

static unsigned long digest(void) {
    const unsigned long prime = (1UL << 61) - 1;
    unsigned long sum =
        answer + mpz_fdiv_ui(r, prime) + 3 * mpz_fdiv_ui(s, prime) + 5 * mpz_fdiv_ui(t, prime);
    for (const char *digit = text; *digit; digit++) sum = 31 * sum + *digit;
    return sum;
}

const struct side side = {functions, prepare, digest};
