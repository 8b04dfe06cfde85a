/* Stands for a fat GMP of -DVERSION, which calls its loops through a table that it fills on first
 * use. With -DPROGRAM it is a program that prints who made a sum and a reduction inside that GMP,
 * and the result of a reduction that it calls itself. */
#include <stdio.h>

typedef unsigned long limb;
typedef limb sum_function(limb *, const limb *, const limb *, long);
typedef limb redc_function(limb *, limb *, const limb *, long, limb);
redc_function __gmpn_redc_1;
limb sum_inside(void), reduction_inside(void);

/* What this GMP's own loops return. */
enum { OWN = 77 };

/* (B^2 - 1 + q m) / B for m = B - 1 is 2B - 2. */
static inline limb reduce(redc_function *redc, limb *result) {
    return redc(result, (limb[]){-1, -1}, (limb[]){-1}, 1, 1);
}

#ifdef PROGRAM
int main(void) {
    limb result, carry = reduce(__gmpn_redc_1, &result);
    printf("%s %s, %lu %ld\n", sum_inside() == OWN ? "GMP" : "bigmul",
           reduction_inside() == OWN ? "GMP" : "bigmul", carry, carry == OWN ? 0 : result);
    return 0;
}
#else
const char *const __gmp_version = VERSION;

long __gmpn_mulmod_bnm1_next_size(long n) {
    return n;
}
long __gmpn_binvert_itch(long n) {
    return __gmpn_mulmod_bnm1_next_size(n);
}
void __gmpn_mul_1(void) {}

static limb own(void) {
    return OWN;
}
sum_function __gmpn_add_n_init;
redc_function __gmpn_redc_1_init;
struct {
    redc_function *redc_1;
    long threshold;
    sum_function *add_n;
} __gmpn_cpuvec = {__gmpn_redc_1_init, 0, __gmpn_add_n_init};

void __gmpn_cpuvec_init(void) {
    void *function = own;
    __gmpn_cpuvec.redc_1 = function, __gmpn_cpuvec.add_n = function;
}

limb __gmpn_add_n_init(limb *r, const limb *u, const limb *v, long n) {
    return __gmpn_cpuvec_init(), __gmpn_cpuvec.add_n(r, u, v, n);
}
limb __gmpn_redc_1_init(limb *r, limb *u, const limb *m, long n, limb inverse) {
    return __gmpn_cpuvec_init(), __gmpn_cpuvec.redc_1(r, u, m, n, inverse);
}
limb __gmpn_redc_1(limb *r, limb *u, const limb *m, long n, limb inverse) {
    return __gmpn_cpuvec.redc_1(r, u, m, n, inverse);
}

limb sum_inside(void) {
    return __gmpn_cpuvec.add_n(&(limb){0}, &(limb){1}, &(limb){2}, 1);
}
limb reduction_inside(void) {
    return reduce(__gmpn_cpuvec.redc_1, &(limb){0});
}
#endif
