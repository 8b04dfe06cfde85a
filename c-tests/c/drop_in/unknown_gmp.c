/* Stands for a GMP of -DVERSION whose internal functions have other contracts than ours. With
 * -DPROGRAM it is a program that calls them, both directly and from inside that GMP. */
#include "expect.h"

void __gmpn_div_q(long *);
long __gmpn_mulmod_bnm1_next_size(long);
long from_inside(void);

static inline long call_both(void) {
    long value = 0;
    __gmpn_div_q(&value);
    return value + __gmpn_mulmod_bnm1_next_size(100);
}

#ifdef PROGRAM
int main(void) {
    CHECK(from_inside() == -93 && call_both() == -93);
    return 0;
}
#else
const char *const __gmp_version = VERSION;
const int __gmp_bits_per_limb = 64;

void __gmpn_mul_1(void) {}
void __gmp_get_memory_functions(void) {}
long from_inside(void) { return call_both(); }

/* Weak, so that a static link may take ours in their place. */
__attribute__((weak)) void __gmpn_div_q(long *value) { *value = 7; }
__attribute__((weak)) long __gmpn_mulmod_bnm1_next_size(long n) { return -n; }
#endif
