/* Every kind of mpz call that reaches a replaced function, in several shapes. Making the operands
 * reaches none. */
#include <gmp.h>

#include "expect.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

typedef struct {
    mpz_t a, b, x, y, exponent;
    char *text;
} operands;

static void mul(operands *o) { mpz_mul(o->x, o->a, o->b); }
static void sqr(operands *o) { mpz_mul(o->x, o->a, o->a); }
static void cube(operands *o) { mpz_pow_ui(o->x, o->a, 3); }
static void tdiv_qr(operands *o) { mpz_tdiv_qr(o->x, o->y, o->a, o->b); }
static void tdiv_q(operands *o) { mpz_tdiv_q(o->x, o->a, o->b); }
static void divexact(operands *o) { mpz_divexact(o->x, o->a, o->b); }
static void divisible(operands *o) { mpz_set_ui(o->x, mpz_divisible_p(o->a, o->b)); }
static void sqrt_alone(operands *o) { mpz_sqrt(o->x, o->a); }
static void sqrtrem(operands *o) { mpz_sqrtrem(o->x, o->y, o->a); }
static void cube_root(operands *o) { mpz_root(o->x, o->a, 3); }
static void get_str(operands *o) { mpz_get_str(o->text, 10, o->a); }
static void set_str(operands *o) { mpz_set_str(o->x, o->text, 10); }
static void powm(operands *o) { mpz_powm(o->x, o->a, o->exponent, o->b); }
static void gcd(operands *o) { mpz_gcd(o->x, o->a, o->b); }
static void gcdext(operands *o) { mpz_gcdext(o->exponent, o->x, o->y, o->a, o->b); }
static void jacobi(operands *o) { mpz_set_si(o->x, mpz_jacobi(o->a, o->b)); }
static void invert(operands *o) { mpz_invert(o->x, o->b, o->a); }

static void rows(operands *o) { mpz_mul_ui(o->x, o->a, 5), mpz_submul_ui(o->x, o->b, 3); }
static void shifted_sum(operands *o) { mpz_mul_2exp(o->x, o->a, 5), mpz_add(o->x, o->x, o->b); }
static void by_word(operands *o) { mpz_tdiv_q_ui(o->x, o->a, mpz_tdiv_ui(o->b, 999) + 1); }

static void powm_sec(operands *o) {
    if (mpz_size(o->b) < 100) mpz_powm_sec(o->x, o->a, o->exponent, o->b);
}

static void powm_cube(operands *o) {
    mpz_set_ui(o->exponent, 3);
    powm(o);
}

static void powm_even(operands *o) {
    mpz_mul_2exp(o->b, o->b, 32 * mpz_size(o->b));
    powm(o);
}

static void powm_mersenne(operands *o) {
    mpz_set_ui(o->y, 1);
    mpz_mul_2exp(o->b, o->y, 64 * mpz_size(o->b) - 3);
    mpz_sub_ui(o->b, o->b, 1);
    powm(o);
}

static void powm_of_3(operands *o) {
    mpz_set_ui(o->a, 3);
    powm(o);
}

/* At the length n, `a` has n * a_eighths / 8 + a_extra limbs and `b` has n. A call that is `slow`
 * takes ten times as long as the others or more. */
static const struct call {
    const char *name;
    void (*run)(operands *);
    size_t a_eighths, a_extra;
    int slow;
} calls[] = {
#define CALL(run, a_eighths, a_extra, slow) {#run, run, a_eighths, a_extra, slow}
    CALL(mul, 8, 0, 0),          CALL(mul, 11, 0, 0),       CALL(mul, 40, 0, 0),
    CALL(mul, 0, 20, 0),         CALL(sqr, 8, 0, 0),        CALL(cube, 8, 0, 0),
    CALL(tdiv_qr, 16, 0, 0),     CALL(tdiv_qr, 10, 0, 0),   CALL(tdiv_qr, 40, 0, 0),
    CALL(tdiv_qr, 8, 30, 0),     CALL(tdiv_qr, 8, 9000, 0), CALL(tdiv_q, 16, 0, 0),
    CALL(tdiv_q, 10, 0, 0),      CALL(tdiv_q, 8, 30, 0),    CALL(tdiv_q, 8, 9000, 0),
    CALL(divexact, 16, 0, 0),    CALL(divexact, 40, 0, 0),  CALL(divisible, 16, 0, 0),
    CALL(sqrt_alone, 16, 0, 0),  CALL(sqrtrem, 16, 0, 0),   CALL(cube_root, 16, 0, 0),
    CALL(get_str, 8, 0, 0),      CALL(set_str, 8, 0, 0),    CALL(powm, 8, 0, 1),
    CALL(powm, 0, 7, 1),         CALL(powm_cube, 8, 0, 0),  CALL(powm_cube, 8, 9000, 1),
    CALL(powm_even, 8, 0, 1),    CALL(powm_of_3, 8, 0, 1),  CALL(powm_mersenne, 8, 0, 1),
    CALL(gcd, 8, 0, 1),          CALL(invert, 24, 0, 1),    CALL(gcdext, 8, 0, 1),
    CALL(jacobi, 8, 0, 1),       CALL(gcd, 0, 12, 0),      CALL(rows, 8, 0, 0),
    CALL(shifted_sum, 8, 0, 0),  CALL(by_word, 8, 0, 0),   CALL(powm_sec, 8, 0, 1),
};

static void set_odd(mpz_t number, size_t limbs) {
    static mp_limb_t state = 0x9e3779b97f4a7c15;
    mp_limb_t *place = mpz_limbs_write(number, (mp_size_t)limbs);
    for (size_t i = 0; i < limbs; i++)
        state ^= state << 13, state ^= state >> 7, place[i] = state ^= state << 17;
    place[0] |= 1;
    mpz_limbs_finish(number, (mp_size_t)limbs);
}

static operands new_operands(const struct call *call, size_t n) {
    size_t a_limbs = n * call->a_eighths / 8 + call->a_extra;
    operands o = {.text = calloc(20 * a_limbs + 2, 1)};
    mpz_inits(o.a, o.b, o.x, o.y, o.exponent, NULL);
    set_odd(o.a, a_limbs);
    set_odd(o.b, n);
    mpz_set_ui(o.exponent, n < 500 ? 0xb5ad4eceda1ce2a9 : 0xb5a9);
    CHECK(o.text);
    for (size_t i = 0; i < 19 * a_limbs; i++) o.text[i] = (char)('1' + i * i % 9);
    return o;
}
