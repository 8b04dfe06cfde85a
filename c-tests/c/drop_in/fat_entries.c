/* A fat GMP's archive has all its loops in one object, so every static link with it brings in a
 * second definition of them. These stand for the rest. */
#include <gmp.h>

void mpn_divexact_1(mp_ptr qp, mp_srcptr up, mp_size_t n, mp_limb_t d) {
    mpn_divrem_1(qp, 0, up, n, d);
}

mp_limb_t mpn_gcd_1(mp_srcptr up, mp_size_t n, mp_limb_t v) {
    mp_limb_t rest = mpn_mod_1(up, n, v);
    return rest ? mpn_gcd_1(&v, 1, rest) : v;
}

void mpn_com(mp_ptr rp, mp_srcptr up, mp_size_t n) {
    while (n--) *rp++ = ~*up++;
}
