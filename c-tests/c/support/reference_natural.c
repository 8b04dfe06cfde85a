#include "reference_natural.h"

#include <string.h>

#ifdef HAVE_GMP
#include <gmp.h>

natural reference_divrem(natural n, natural d, natural *remainder) {
    d = trimmed(d);
    n = resized(n, MAX(n.n, d.n));
    natural quotient = new_natural(n.n - d.n + 1, ZERO);
    *remainder = new_natural(d.n, ZERO);
    mpn_tdiv_qr(quotient.p, remainder->p, 0, n.p, n.n, d.p, d.n);
    return quotient;
}

natural reference_sqrtrem(natural n, natural *remainder) {
    n = trimmed(n);
    natural root = new_natural((n.n + 1) / 2, ZERO);
    *remainder = new_natural(n.n, ZERO);
    if (n.n > 0) remainder->n = mpn_sqrtrem(root.p, remainder->p, n.p, n.n);
    return root;
}

natural reference_powm(natural base, natural exponent, natural modulus) {
    mpz_t power, b, e, m;
    mpz_init(power);
    mpz_powm(power, mpz_roinit_n(b, base.p, base.n), mpz_roinit_n(e, exponent.p, exponent.n),
             mpz_roinit_n(m, modulus.p, modulus.n));
    natural result = resized((natural){(limb *)mpz_limbs_read(power), mpz_size(power)}, modulus.n);
    mpz_clear(power);
    return result;
}

natural reference_from_digits(const unsigned char *digits, size_t count, int base) {
    natural x = new_natural(count / 8 + 2, ZERO);
    x.n = mpn_set_str(x.p, digits, count, base);
    return trimmed(x);
}

static size_t write_digits(unsigned char *digits, natural x, int base) {
    return mpn_get_str(digits, base, resized(x, x.n + 1).p, x.n);
}
#else
natural reference_divrem(natural n, natural d, natural *remainder) {
    natural q = new_natural(n.n, ZERO), r = *remainder = new_natural(d.n, ZERO);
    CHECK_EQUAL(bigmul_divrem(q.p, r.p, n.p, n.n, d.p, d.n), BIGMUL_OK);
    bool adds_up = compare_naturals(sum_of(product_of(trimmed(q), d), r), n) == 0;
    CHECK_THAT(adds_up && compare_naturals(r, d) < 0, "bigmul_divrem is wrong at %zu by %zu limbs",
               n.n, d.n);
    return q;
}

natural reference_sqrtrem(natural n, natural *remainder) {
    natural s = new_natural((n.n + 1) / 2, ZERO), r = *remainder = new_natural(s.n + 1, ZERO);
    CHECK_EQUAL(bigmul_sqrtrem(s.p, r.p, n.p, n.n), BIGMUL_OK);
    bool adds_up = compare_naturals(sum_of(product_of(s, s), r), n) == 0;
    CHECK_THAT(adds_up && compare_naturals(r, sum_of(s, s)) <= 0,
               "bigmul_sqrtrem is wrong at %zu limbs", n.n);
    return s;
}

static void multiply_modulo(natural x, natural y, natural modulus) {
    size_t mark = naturals_mark();
    memcpy(x.p, resized(reference_mod(product_of(x, y), modulus), x.n).p, x.n * sizeof *x.p);
    free_naturals_since(mark);
}

natural reference_powm(natural base, natural exponent, natural modulus) {
    natural power = resized(reference_mod(small_natural(1), modulus), modulus.n);
    exponent = trimmed(exponent);
    size_t bits = exponent.n ? 64 * exponent.n - __builtin_clzll(exponent.p[exponent.n - 1]) : 0;
    while (bits--) {
        multiply_modulo(power, power, modulus);
        if (exponent.p[bits / 64] >> bits % 64 & 1) multiply_modulo(power, base, modulus);
    }
    return power;
}

/* Also stores base^count. */
static natural value_of(const unsigned char *digits, size_t count, int base, natural *weight) {
    if (count <= 7) {
        limb value = 0, power = 1;
        for (size_t i = 0; i < count; i++) value = value * base + digits[i], power *= base;
        *weight = small_natural(power);
        return trimmed(small_natural(value));
    }
    natural high_weight, low_weight;
    natural high = value_of(digits, count / 2, base, &high_weight);
    natural low = value_of(digits + count / 2, count - count / 2, base, &low_weight);
    *weight = product_of(high_weight, low_weight);
    return sum_of(product_of(high, low_weight), low);
}

natural reference_from_digits(const unsigned char *digits, size_t count, int base) {
    return value_of(digits, count, base, &(natural){0});
}

static size_t write_digits(unsigned char *digits, natural x, int base) {
    size_t count = bigmul_mpn_get_str(digits, base, resized(x, x.n).p, x.n);
    for (size_t i = 0; i < count; i++) CHECK(digits[i] < base);
    CHECK_THAT(compare_naturals(reference_from_digits(digits, count, base), x) == 0,
               "bigmul_mpn_get_str is wrong at %zu limbs in base %d", x.n, base);
    return count;
}
#endif

natural reference_mod(natural n, natural modulus) {
    natural remainder;
    reference_divrem(n, modulus, &remainder);
    return remainder;
}

size_t reference_to_digits(unsigned char *digits, natural x, int base) {
    if (is_zero(x)) {
        digits[0] = 0;
        return 1;
    }
    size_t count = write_digits(digits, trimmed(x), base), zeros = 0;
    while (digits[zeros] == 0) zeros++;
    memmove(digits, digits + zeros, count - zeros);
    return count - zeros;
}
