/* An ordinary GMP program, which names no mpn function. It prints a digest of each result, to be
 * compared with a run on GMP alone. The argument is the largest size, in limbs. */
#include <stdio.h>
#include <stdlib.h>

#include <gmp.h>

static void print(const char *what, unsigned long limbs, const mpz_t x) {
    printf("%s %lu: %lu\n", what, limbs, mpz_fdiv_ui(x, 0xffffffffffffffc5));
}

static void arithmetic(unsigned long limbs, const mpz_t a, const mpz_t b) {
    mpz_t product, x, y, z;
    mpz_inits(product, x, y, z, NULL);
    mpz_mul(product, a, b);
    print("product", limbs, product);
    mpz_divexact(x, product, b);
    print("exact quotient", limbs, x);
    mpz_mul(x, a, a);
    print("square", limbs, x);
    mpz_tdiv_qr(x, y, x, b);
    print("quotient", limbs, x);
    print("remainder", limbs, y);
    mpz_tdiv_q(x, product, b);
    print("quotient alone", limbs, x);
    mpz_tdiv_q(x, x, b);
    print("quotient in place", limbs, x);
    mpz_root(x, product, 3);
    print("cube root", limbs, x);
    mpz_sqrt(x, a);
    print("root alone", limbs, x);
    mpz_sqrtrem(x, y, product);
    print("root", limbs, x);
    print("root's remainder", limbs, y);
    mpz_gcdext(x, y, z, a, b);
    print("cofactor", limbs, y);
    print("other cofactor", limbs, z);
    mpz_lcm(x, a, product);
    print("lcm", limbs, x);
    mpz_neg(x, a);
    printf("symbols %lu: %d %d\n", limbs, mpz_kronecker(x, b), mpz_kronecker(b, x));
    mpz_mul_ui(x, a, 7 * limbs);
    mpz_divexact_ui(x, x, mpz_gcd_ui(NULL, x, 21 * limbs));
    print("exact quotient by a word", limbs, x);
    mpz_set_ui(x, mpz_divisible_p(product, b));
    print("divisibility", limbs, x);
    char *digits = mpz_get_str(NULL, 10, a);
    mpz_set_str(x, digits, 16);
    free(digits);
    print("digits", limbs, x);
    digits = mpz_get_str(NULL, 2 + limbs % 61, b);
    mpz_set_str(x, digits, 62);
    free(digits);
    print("digits in other bases", limbs, x);
    mpz_set_ui(y, 1000003);
    mpz_powm(x, a, y, b);
    print("power by any modulus", limbs, x);
    mpz_setbit(product, 0);
    mpz_powm(x, a, y, product);
    print("power", limbs, x);
    mpz_clears(product, x, y, z, NULL);
}

static void loops(unsigned long limbs, const mpz_t a, const mpz_t b) {
    mpz_t x, y;
    mpz_init_set(x, b), mpz_init_set_ui(y, 1000003);
    mpz_addmul_ui(x, a, -limbs);
    print("added row", limbs, x);
    mpz_set(x, b), mpz_submul_ui(x, a, 3 * limbs);
    print("subtracted row", limbs, x);
    mpz_mul_2exp(x, a, limbs), mpz_sub(x, x, b), mpz_add(x, x, a), mpz_tdiv_q_2exp(x, x, 7);
    print("sums and shifts", limbs, x);
    mpz_tdiv_q_ui(x, a, 1 + 5 * limbs);
    print("quotient by a word", limbs, x);
    if (limbs < 100) mpz_setbit(x, 0), mpz_powm_sec(x, b, y, x);
    print("secret power", limbs, x);
    mpz_clears(x, y, NULL);
}

int main(int argc, char **argv) {
    unsigned long most = argc > 1 ? strtoul(argv[1], NULL, 10) : 2048;
    gmp_randstate_t random;
    gmp_randinit_default(random);
    mpz_t a, b;
    mpz_inits(a, b, NULL);
    for (unsigned long limbs = 1; limbs <= most; limbs += 1 + limbs / 2) {
        mpz_urandomb(a, random, 96 * limbs);
        mpz_urandomb(b, random, 64 * limbs);
        arithmetic(limbs, a, b), loops(limbs, a, b);
        mpz_rrandomb(a, random, 64 * limbs);
        mpz_rrandomb(b, random, 64 * limbs);
        arithmetic(limbs, a, b), loops(limbs, a, b);
    }

    /* With the divisor B^2048 - 1, GMP's own exact division meets residues that must come out as
     * all ones. Its test of divisibility works in the same way. */
    mpz_ui_pow_ui(b, 2, 64 * most);
    mpz_sub_ui(b, b, 1);
    for (unsigned long limbs = most; limbs <= 4 * most; limbs += 1 + most / 4) {
        mpz_rrandomb(a, random, 64 * limbs);
        mpz_mul(a, a, b);
        printf("divisible: %d\n", mpz_divisible_p(a, b));
        mpz_divexact(a, a, b);
        print("exact quotient by all ones", limbs, a);
    }
    mpz_clears(a, b, NULL);
    gmp_randclear(random);
    return 0;
}
