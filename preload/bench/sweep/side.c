/* Every mpz function that reaches bigmul, the mpn functions that libraries call in their loops, and
 * operands for each. Both sides make the same ones. */
#include "side.h"

#include <gmp.h>
#include <stdlib.h>

/* gmp.h does not declare these, but GMP-ECM and others call them. */
void __gmpn_mullo_n(mp_ptr, mp_srcptr, mp_srcptr, mp_size_t);
mp_limb_t __gmpn_redc_1(mp_ptr, mp_ptr, mp_srcptr, mp_size_t, mp_limb_t);
mp_limb_t __gmpn_redc_2(mp_ptr, mp_ptr, mp_srcptr, mp_size_t, mp_srcptr);
mp_limb_t __gmpn_mul_fft(mp_ptr, mp_size_t, mp_srcptr, mp_size_t, mp_srcptr, mp_size_t, int);
mp_size_t __gmpn_fft_next_size(mp_size_t, int);
int __gmpn_fft_best_k(mp_size_t, int);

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

static mpz_t r, s, t, spare;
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

static bool number_and_word(enum kind kind, long limbs, long unused) {
    number(making->b, kind, 1 + unused);
    making->word = mpz_get_ui(making->b);
    return one_number(kind, limbs, 0);
}

static bool number_and_bits(enum kind kind, long limbs, long unused) {
    making->word = 1 + gmp_urandomm_ui(random_state, 63);
    return one_number(kind, limbs, unused);
}

/* For mpn: two numbers of just that length, a word, and room in r. */
static bool limbs_and_word(enum kind kind, long limbs, long unused) {
    bool exists = number_and_word(kind, limbs, unused);
    number(making->b, kind, limbs);
    mpz_setbit(making->a, 64 * limbs - 64), mpz_setbit(making->b, 64 * limbs - 64);
    mpz_setbit(r, 64 * limbs);
    return exists;
}

static bool limbs_and_bits(enum kind kind, long limbs, long unused) {
    bool exists = limbs_and_word(kind, limbs, unused);
    making->word = 1 + making->word % 63;
    return exists;
}

/* The modulus is b, and c is two limbs of its negated inverse. The reduction spoils a copy of a. */
static bool reduction(enum kind kind, long limbs, long unused) {
    bool exists = limbs_and_word(kind, limbs, unused);
    mpz_setbit(making->b, 0);
    number(making->a, kind, 2 * limbs), mpz_setbit(making->a, 128 * limbs - 64);
    mpz_realloc2(spare, 128 * limbs);
    mpz_ui_pow_ui(t, 2, 128);
    mpz_invert(making->c, making->b, t), mpz_sub(making->c, t, making->c);
    mpz_setbit(making->c, 128);
    return exists;
}

/* GMP's transform needs a length that its 2^k pieces divide, with k in `word`. */
static bool fermat_residues(enum kind kind, long limbs, long unused) {
    long k = __gmpn_fft_best_k(limbs + 63, 0);
    bool exists = limbs_and_word(kind, __gmpn_fft_next_size(limbs + 63, k), unused);
    making->word = k;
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

#define WORD each->word
#define R r->_mp_d
#define A a->_mp_d
#define B b->_mp_d
#define N b->_mp_size
#define COPY (mpn_copyi(spare->_mp_d, A, 2 * N), spare->_mp_d)
#define SUM mpn_add_n(R, R, B, N)

/* A row has the name, the lengths, whether it is direct, the operands and the call. Those that make
 * two calls show whether the second must wait for the limbs that the first has stored. */
#define FUNCTIONS(X)                                                                               \
    X(mpz_mul, PAIR(30000), true, factors, mpz_mul(r, a, b))                                       \
    X(mpz_mul_square, ONE(30000), true, one_number, mpz_mul(r, a, a))                              \
    X(mpz_addmul, PAIR(1000), false, factors, (mpz_set_ui(r, 1), mpz_addmul(r, a, b)))             \
    X(mpz_submul, PAIR(1000), false, factors, (mpz_set_ui(r, 1), mpz_submul(r, a, b)))             \
    X(mpz_tdiv_qr, DIVISION(30000), true, division, mpz_tdiv_qr(r, s, a, b))                       \
    X(mpz_tdiv_q, DIVISION(30000), true, division, mpz_tdiv_q(r, a, b))                            \
    X(mpz_tdiv_r, DIVISION(1000), true, division, mpz_tdiv_r(r, a, b))                             \
    X(mpz_fdiv_qr, DIVISION(1000), false, division, mpz_fdiv_qr(r, s, a, b))                       \
    X(mpz_fdiv_q, DIVISION(1000), false, division, mpz_fdiv_q(r, a, b))                            \
    X(mpz_fdiv_r, DIVISION(1000), false, division, mpz_fdiv_r(r, a, b))                            \
    X(mpz_cdiv_qr, DIVISION(1000), false, division, mpz_cdiv_qr(r, s, a, b))                       \
    X(mpz_cdiv_q, DIVISION(1000), false, division, mpz_cdiv_q(r, a, b))                            \
    X(mpz_cdiv_r, DIVISION(1000), false, division, mpz_cdiv_r(r, a, b))                            \
    X(mpz_mod, DIVISION(1000), false, division, mpz_mod(r, a, b))                                  \
    X(mpz_divexact, DIVISION(30000), true, exact_division, mpz_divexact(r, a, b))                  \
    X(mpz_divexact_ui, ONE(3000), true, multiple_of_word, mpz_divexact_ui(r, a, WORD))             \
    X(mpz_divisible_p, DIVISION(3000), false, division, answer = mpz_divisible_p(a, b))            \
    X(mpz_congruent_p, DIVISION(3000), false, division, answer = mpz_congruent_p(a, b, b))         \
    X(mpz_remove, DIVISION(300), false, division, answer = mpz_remove(r, a, b))                    \
    X(mpz_sqrt, ONE(30000), true, square, mpz_sqrt(r, a))                                          \
    X(mpz_sqrtrem, ONE(30000), true, square, mpz_sqrtrem(r, s, a))                                 \
    X(mpz_perfect_square_p, ONE(3000), true, square, answer = mpz_perfect_square_p(a))             \
    X(mpz_root, ONE(3000), false, cube, answer = mpz_root(r, a, 3))                                \
    X(mpz_rootrem, ONE(3000), false, cube, mpz_rootrem(r, s, a, 3))                                \
    X(mpz_perfect_power_p, ONE(300), false, cube, answer = mpz_perfect_power_p(a))                 \
    X(mpz_get_str_2, ONE(3000), true, digits_2, mpz_get_str(text, 2, a))                           \
    X(mpz_get_str_7, ONE(3000), true, digits_7, mpz_get_str(text, 7, a))                           \
    X(mpz_get_str_10, ONE(30000), true, digits_10, mpz_get_str(text, 10, a))                       \
    X(mpz_get_str_16, ONE(3000), true, digits_16, mpz_get_str(text, 16, a))                        \
    X(mpz_get_str_62, ONE(3000), true, digits_62, mpz_get_str(text, 62, a))                        \
    X(mpz_set_str_2, ONE(3000), true, digits_2, mpz_set_str(r, each->text, 2))                     \
    X(mpz_set_str_7, ONE(3000), true, digits_7, mpz_set_str(r, each->text, 7))                     \
    X(mpz_set_str_10, ONE(30000), true, digits_10, mpz_set_str(r, each->text, 10))                 \
    X(mpz_set_str_16, ONE(3000), true, digits_16, mpz_set_str(r, each->text, 16))                  \
    X(mpz_set_str_62, ONE(3000), true, digits_62, mpz_set_str(r, each->text, 62))                  \
    X(mpz_powm, POWER(300), true, odd_power, mpz_powm(r, a, c, b))                                 \
    X(mpz_powm_even, POWER(300), false, even_power, mpz_powm(r, a, c, b))                          \
    X(mpz_powm_small_base, POWER(300), false, small_base, mpz_powm(r, a, c, b))                    \
    X(mpz_powm_long_base, POWER(300), false, long_base, mpz_powm(r, a, c, b))                      \
    X(mpz_powm_ui, POWER(300), false, odd_power, mpz_powm_ui(r, a, WORD, b))                       \
    X(mpz_pow_ui, WORD_POWER(300), false, word_power, mpz_pow_ui(r, a, WORD))                      \
    X(mpz_ui_pow_ui, ONE(3000), false, word, mpz_ui_pow_ui(r, 10, WORD))                           \
    X(mpz_gcd, PAIR(3000), true, euclid, mpz_gcd(r, a, b))                                         \
    X(mpz_gcdext, PAIR(3000), true, euclid, mpz_gcdext(r, s, t, a, b))                             \
    X(mpz_invert, PAIR(3000), true, nonzero_euclid, answer = mpz_invert(r, b, a))                  \
    X(mpz_lcm, PAIR(1000), false, euclid, mpz_lcm(r, a, b))                                        \
    X(mpz_jacobi, PAIR(3000), true, odd_euclid, answer = mpz_jacobi(a, b))                         \
    X(mpz_probab_prime_p, ONE(64), false, one_number, answer = mpz_probab_prime_p(a, 25))          \
    X(mpz_nextprime, ONE(8), false, one_number, mpz_nextprime(r, a))                               \
    X(mpz_fac_ui, ONE(3000), false, word, mpz_fac_ui(r, WORD))                                     \
    X(mpz_mfac_uiui, ONE(3000), false, word, mpz_mfac_uiui(r, WORD, 3))                            \
    X(mpz_primorial_ui, ONE(3000), false, word, mpz_primorial_ui(r, WORD))                         \
    X(mpz_bin_ui, ONE(100), false, word, mpz_bin_ui(r, a, WORD / 16))                              \
    X(mpz_bin_uiui, ONE(3000), false, word, mpz_bin_uiui(r, 4 * WORD, WORD))                       \
    X(mpz_fib_ui, ONE(3000), false, word, mpz_fib_ui(r, 6 * WORD))                                 \
    X(mpz_lucnum_ui, ONE(3000), false, word, mpz_lucnum_ui(r, 6 * WORD))                           \
    X(mpz_add, PAIR(1000), false, factors, mpz_add(r, a, b))                                       \
    X(mpz_sub, PAIR(1000), false, factors, mpz_sub(r, a, b))                                       \
    X(mpz_mul_ui, ONE(30000), true, number_and_word, mpz_mul_ui(r, a, WORD))                       \
    X(mpz_addmul_ui, ONE(30000), true, number_and_word, mpz_addmul_ui(r, a, WORD))                 \
    X(mpz_submul_ui, ONE(30000), true, number_and_word, mpz_submul_ui(r, a, WORD))                 \
    X(mpz_mul_2exp, ONE(30000), true, number_and_bits, mpz_mul_2exp(r, a, WORD))                   \
    X(mpz_tdiv_q_2exp, ONE(30000), true, number_and_bits, mpz_tdiv_q_2exp(r, a, WORD))             \
    X(mpz_tdiv_q_ui, ONE(30000), true, number_and_word, mpz_tdiv_q_ui(r, a, WORD))                 \
    X(mpz_tdiv_ui, ONE(30000), true, number_and_word, answer = mpz_tdiv_ui(a, WORD))               \
    X(mpz_divisible_ui_p, ONE(3000), true, multiple_of_word, answer = mpz_divisible_ui_p(a, WORD)) \
    X(mpz_powm_sec, POWER(100), false, odd_power, mpz_powm_sec(r, a, c, b))                        \
    X(mpn_add_n, ONE(30000), true, limbs_and_word, answer = mpn_add_n(R, A, B, N))                 \
    X(mpn_sub_n, ONE(30000), true, limbs_and_word, answer = mpn_sub_n(R, R, B, N))                 \
    X(mpn_mul_1, ONE(30000), true, limbs_and_word, answer = mpn_mul_1(R, A, N, WORD))              \
    X(mpn_addmul_1, ONE(30000), true, limbs_and_word, answer = mpn_addmul_1(R, A, N, WORD))        \
    X(mpn_submul_1, ONE(30000), true, limbs_and_word, answer = mpn_submul_1(R, A, N, WORD))        \
    X(mpn_lshift, ONE(30000), true, limbs_and_bits, answer = mpn_lshift(R, A, N, WORD))            \
    X(mpn_rshift, ONE(30000), true, limbs_and_bits, answer = mpn_rshift(R, A, N, WORD))            \
    X(mpn_sum_and_lshift, ONE(3000), true, limbs_and_bits, (SUM, mpn_lshift(R, R, N, WORD)))       \
    X(mpn_sum_and_rshift, ONE(3000), true, limbs_and_bits, (SUM, mpn_rshift(R, R, N, WORD)))       \
    X(mpn_row_and_sum, ONE(3000), true, limbs_and_word, (mpn_mul_1(R, R, N, WORD | 1), SUM))       \
    X(mpn_copyi, ONE(30000), true, limbs_and_word, mpn_copyi(R, A, N))                             \
    X(mpn_copyd, ONE(30000), true, limbs_and_word, mpn_copyd(R, A, N))                             \
    X(mpn_com, ONE(30000), true, limbs_and_word, mpn_com(R, A, N))                                 \
    X(mpn_sum_and_copyi, ONE(3000), true, limbs_and_word, (SUM, mpn_copyi(R, R + 1, N)))           \
    X(mpn_divrem_1, ONE(30000), true, limbs_and_word, answer = mpn_divrem_1(R, 0, A, N, WORD))     \
    X(mpn_divrem_1_fraction, ONE(3000), true, limbs_and_word, mpn_divrem_1(R, N, A, 1, WORD))      \
    X(mpn_mod_1, ONE(30000), true, limbs_and_word, answer = mpn_mod_1(A, N, WORD))                 \
    X(mpn_mullo_n, ONE(30000), true, limbs_and_word, __gmpn_mullo_n(R, A, B, N))                   \
    X(mpn_redc_1, ONE(300), true, reduction, answer = __gmpn_redc_1(R, COPY, B, N, *c->_mp_d))     \
    X(mpn_redc_2, ONE(300), true, reduction, answer = __gmpn_redc_2(R, COPY, B, N, c->_mp_d))      \
    X(mpn_mul_fft, ONE(30000), true, fermat_residues, __gmpn_mul_fft(R, N, A, N, B, N, WORD))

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
        mpz_inits(r, s, t, spare, NULL);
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
