#include "reference_gcd.h"

#include "reference_natural.h"

/* Whether the cofactor is 1, or is below the other number over 2g. */
static bool is_least(natural cofactor, natural other, natural g) {
    return compare_naturals(cofactor, small_natural(1)) <= 0 ||
           compare_naturals(product_of(sum_of(cofactor, cofactor), g), other) < 0;
}

void check_bezout(bezout b, natural u, natural v) {
    natural su = product_of(b.s, u), tv = product_of(b.t, v);
    CHECK(compare_naturals(sum_of(b.g, b.is_negative ? su : tv), b.is_negative ? tv : su) == 0);
    if (is_zero(b.g)) {
        CHECK(is_zero(u) && is_zero(v) && is_zero(b.s) && is_zero(b.t));
        return;
    }
    CHECK(is_zero(reference_mod(u, b.g)) && is_zero(reference_mod(v, b.g)));
    CHECK(is_least(b.s, v, b.g) && is_least(b.t, u, b.g));
    CHECK(is_zero(b.s) == (compare_naturals(b.g, v) == 0));
}

#ifdef HAVE_GMP
#include <gmp.h>

#define AS_MPZ(x) mpz_roinit_n((mpz_t){0}, (x).n ? (x).p : &(limb){0}, (x).n)

static natural taken_from(mpz_t z) {
    natural x = resized((natural){(limb *)mpz_limbs_read(z), mpz_size(z)}, mpz_size(z));
    mpz_clear(z);
    return x;
}

natural reference_gcd(natural u, natural v) {
    mpz_t g;
    mpz_init(g);
    mpz_gcd(g, AS_MPZ(u), AS_MPZ(v));
    return taken_from(g);
}

bezout reference_gcdext(natural u, natural v) {
    mpz_t g, s, t;
    mpz_inits(g, s, t, NULL);
    mpz_gcdext(g, s, t, AS_MPZ(u), AS_MPZ(v));
    bool is_negative = mpz_sgn(t) > 0;
    return (bezout){taken_from(g), taken_from(s), taken_from(t), is_negative};
}

int reference_jacobi(natural u, natural v) {
    return mpz_jacobi(AS_MPZ(u), AS_MPZ(v));
}
#else
natural reference_gcd(natural u, natural v) {
    return reference_gcdext(u, v).g;
}

bezout reference_gcdext(natural u, natural v) {
    size_t n = MAX(u.n, v.n);
    natural g = new_natural(n, ZERO), s = new_natural(n, ZERO), t = new_natural(n, ZERO);
    int negative;
    CHECK_EQUAL(bigmul_gcdext(g.p, s.p, t.p, &negative, u.p, u.n, v.p, v.n), BIGMUL_OK);
    bezout b = {trimmed(g), trimmed(s), trimmed(t), negative};
    check_bezout(b, u, v);
    return b;
}

/* By the rules in any textbook. */
static int symbol_by_steps(natural u, natural v) {
    int sign = 1;
    while (!is_zero(u = trimmed(reference_mod(u, v)))) {
        for (; u.p[0] % 2 == 0; u = shifted_down(u, 1))
            if (v.p[0] % 8 == 3 || v.p[0] % 8 == 5) sign = -sign;
        if (u.p[0] % 4 == 3 && v.p[0] % 4 == 3) sign = -sign;
        natural odd = u;
        u = v, v = odd;
    }
    return compare_naturals(v, small_natural(1)) == 0 ? sign : 0;
}

static int librarys_symbol(natural u, natural v) {
    int symbol;
    CHECK_EQUAL(bigmul_jacobi(&symbol, u.p, u.n, v.p, v.n), BIGMUL_OK);
    return symbol;
}

/* For long operands, a multiple of u has quite other quotients, and yet must have the same symbol
 * but for that of the factor. */
int reference_jacobi(natural u, natural v) {
    if (MIN(u.n, v.n) <= 20) return symbol_by_steps(u, v);
    natural factor = small_natural(0xffffffffffffffc5);
    int symbol = librarys_symbol(u, v);
    CHECK(librarys_symbol(product_of(u, factor), v) == symbol * symbol_by_steps(factor, v));
    return symbol;
}
#endif
