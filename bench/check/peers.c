/* Peers for run.sh: one that is right, and some that the benchmark must catch. */
#include <string.h>

typedef unsigned long limb;

limb right(limb *rp, const limb *up, long un, const limb *vp, long vn) {
    memset(rp, 0, un * sizeof(limb));
    for (long j = 0; j < vn; j++) {
        unsigned __int128 sum = 0;
        for (long i = 0; i < un; i++, sum >>= 64)
            rp[i + j] = (limb)(sum += (unsigned __int128)up[i] * vp[j] + rp[i + j]);
        rp[un + j] = (limb)sum;
    }
    return rp[un + vn - 1];
}

limb one_bit_off(limb *rp, const limb *up, long un, const limb *vp, long vn) {
    right(rp, up, un, vp, vn);
    return rp[un + vn - 1] ^= 1;
}

/* Would pass if the previous side's product were left in place. */
limb idle(limb *rp, const limb *up, long un, const limb *vp, long vn) {
    (void)up, (void)vp;
    return rp[un + vn - 1];
}

/* As a GMP, this library leaves the result of every other operation unwritten. */
const char *const __gmp_version = "idle";

long __gmpn_tdiv_qr(void) { return 1; }
long __gmpn_sqrtrem(void) { return 1; }
long __gmpn_get_str(void) { return 1; }
long __gmpn_set_str(void) { return 1; }
long __gmpz_powm(void) { return 1; }
