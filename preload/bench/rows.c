/* Timed lines for compare.py, from programs that mostly multiply and divide by one limb. */
#include "timed_line.h"

/* The digit at (top·numerator + sum) / denominator. */
static unsigned long digit_at(unsigned long top, mpz_srcptr numerator, mpz_srcptr sum,
                              mpz_srcptr denominator, mpz_ptr spare) {
    mpz_mul_ui(spare, numerator, top);
    mpz_add(spare, spare, sum);
    mpz_tdiv_q(spare, spare, denominator);
    return mpz_get_ui(spare);
}

/* The unbounded spigot of Gibbons (2006). A digit is settled once both ends of its range agree. */
static void spigot(void) {
    mpz_t numerator, sum, denominator, spare, digest;
    mpz_inits(sum, spare, digest, NULL);
    mpz_init_set_ui(numerator, 1), mpz_init_set_ui(denominator, 1);
    double start = seconds();
    for (unsigned long term = 1, digits = 0; digits < 9000; term++) {
        mpz_addmul_ui(sum, numerator, 2);
        mpz_mul_ui(sum, sum, 2 * term + 1);
        mpz_mul_ui(denominator, denominator, 2 * term + 1);
        mpz_mul_ui(numerator, numerator, term);
        if (mpz_cmp(numerator, sum) > 0) continue;
        unsigned long digit = digit_at(3, numerator, sum, denominator, spare);
        if (digit != digit_at(4, numerator, sum, denominator, spare)) continue;
        mpz_set_ui(digest, 31 * mpz_get_ui(digest) + digit), digits++;
        mpz_submul_ui(sum, denominator, digit);
        mpz_mul_ui(sum, sum, 10);
        mpz_mul_ui(numerator, numerator, 10);
    }
    print_timed("mpz: spigot for pi, 9000 digits", start, digest);
}

static void binomial(void) {
    mpz_t ways;
    mpz_init(ways);
    double start = seconds();
    mpz_bin_uiui(ways, 10000000, 100000);
    print_timed("mpz: binomial of 1e7 and 1e5", start, ways);
}

static void harmonic_sum(void) {
    mpq_t sum, term;
    mpq_inits(sum, term, NULL);
    double start = seconds();
    for (unsigned long n = 1; n <= 60000; n++) {
        mpq_set_ui(term, 1, n);
        mpq_add(sum, sum, term);
    }
    print_timed("mpq: harmonic sum, 60000 terms", start, mpq_numref(sum));
}

int main(void) {
    spigot(), binomial(), harmonic_sum();
    return 0;
}
