#include "reference.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef unsigned __int128 wide;

#ifdef HAVE_GMP
#include <gmp.h>

const char *reference_name(void) {
    static char name[32];
    snprintf(name, sizeof name, "GMP %s", gmp_version);
    return name;
}

static void multiply(limb *rp, const limb *up, size_t un, const limb *vp, size_t vn) {
    mpn_mul(rp, up, un, vp, vn);
}
#else
const char *reference_name(void) {
    return "a school product and residues, NOT GMP";
}

static void multiply(limb *rp, const limb *up, size_t un, const limb *vp, size_t vn) {
    if (vn <= 128) {
        fill_with(rp, un, 0);
        for (size_t i = 0; i < vn; i++) rp[un + i] = reference_addmul_1(rp + i, up, un, vp[i]);
        return;
    }
    CHECK_EQUAL(bigmul_mul(rp, up, un, vp, vn), BIGMUL_OK);
    CHECK_THAT(residues_agree(rp, up, un, vp, vn), "bigmul_mul is wrong at %zu x %zu limbs", un,
               vn);
}
#endif

limb *reference_mul(const limb *up, size_t un, const limb *vp, size_t vn) {
    if (un < vn) return reference_mul(vp, vn, up, un);
    if (vn == 0) return new_operand(un, ZERO);
    limb *rp = new_limbs(un + vn);
    multiply(rp, up, un, vp, vn);
    return rp;
}

size_t significant_limbs(const limb *p, size_t n) {
    while (n > 0 && p[n - 1] == 0) n--;
    return n;
}

static void multiply_into(limb **xp, size_t *xn, const limb *up, size_t un) {
    limb *product = reference_mul(*xp, *xn, up, un);
    free(*xp);
    *xp = product;
    *xn = significant_limbs(product, *xn + un);
}

limb *reference_pow(size_t rn, const limb *up, size_t un, limb e) {
    limb *xp = new_operand(1, ONE);
    size_t xn = 1;
    for (int bit = 63; bit >= 0; bit--) {
        multiply_into(&xp, &xn, xp, xn);
        if (e >> bit & 1) multiply_into(&xp, &xn, up, un);
    }
    CHECK_THAT(xn <= rn, "the power has %zu limbs, and room for %zu", xn, rn);
    limb *rp = new_operand(rn, ZERO);
    memcpy(rp, xp, xn * sizeof *rp);
    free(xp);
    return rp;
}

static void increment(limb *p, size_t n) {
    for (size_t i = 0; i < n && ++p[i] == 0; i++) {}
}

/* Digit `index` of x in base B^n. */
static void copy_digit(limb *digit, size_t n, const limb *xp, size_t xn, size_t index) {
    for (size_t i = 0; i < n; i++) digit[i] = index * n + i < xn ? xp[index * n + i] : 0;
}

limb *reference_mod_bnm1(size_t n, const limb *xp, size_t xn) {
    limb *rp = new_operand(n, ZERO), *digit = new_limbs(n);
    for (size_t index = 0; index * n < xn; index++) {
        copy_digit(digit, n, xp, xn, index);
        if (reference_add_n(rp, rp, digit, n)) increment(rp, n);
    }
    if (is_filled_with(rp, n, LIMB_MAX)) fill_with(rp, n, 0);
    free(digit);
    return rp;
}

/* Horner's rule with B^n = -1. */
limb *reference_mod_bnp1(size_t n, const limb *xp, size_t xn) {
    limb *rp = new_operand(n + 1, ZERO), *digit = new_operand(n + 1, ZERO);
    for (size_t index = xn / n + 1; index-- > 0;) {
        copy_digit(digit, n, xp, xn, index);
        if (reference_sub_n(rp, digit, rp, n + 1)) {
            rp[n]++;
            increment(rp, n + 1);
        }
    }
    free(digit);
    return rp;
}

static limb residue(const limb *p, size_t n, limb prime) {
    limb r = 0;
    while (n--) r = ((wide)r << 64 | p[n]) % prime;
    return r;
}

bool residues_agree(const limb *rp, const limb *up, size_t un, const limb *vp, size_t vn) {
    static const limb primes[] = {-(limb)59, -(limb)83};
    for (size_t i = 0; i < COUNT(primes); i++) {
        limb p = primes[i];
        if ((wide)residue(up, un, p) * residue(vp, vn, p) % p != residue(rp, un + vn, p))
            return false;
    }
    return true;
}

limb reference_mul_1(limb *rp, const limb *up, size_t n, limb v) {
    wide sum = 0;
    for (size_t i = 0; i < n; i++) rp[i] = sum = (wide)up[i] * v + (sum >> 64);
    return sum >> 64;
}

limb reference_addmul_1(limb *rp, const limb *up, size_t n, limb v) {
    wide sum = 0;
    for (size_t i = 0; i < n; i++) rp[i] = sum = (wide)up[i] * v + rp[i] + (sum >> 64);
    return sum >> 64;
}

limb reference_submul_1(limb *rp, const limb *up, size_t n, limb v) {
    limb borrow = 0;
    for (size_t i = 0; i < n; i++) {
        wide taken = (wide)up[i] * v + borrow;
        borrow = (limb)(taken >> 64) + (rp[i] < (limb)taken);
        rp[i] -= (limb)taken;
    }
    return borrow;
}

limb reference_add_n(limb *rp, const limb *up, const limb *vp, size_t n) {
    wide sum = 0;
    for (size_t i = 0; i < n; i++) rp[i] = sum = (wide)up[i] + vp[i] + (sum >> 64);
    return sum >> 64;
}

limb reference_sub_n(limb *rp, const limb *up, const limb *vp, size_t n) {
    wide difference = 0;
    for (size_t i = 0; i < n; i++) rp[i] = difference = (wide)up[i] - vp[i] - (difference >> 127);
    return difference >> 127;
}
