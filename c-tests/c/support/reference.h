/* What the results should be: from GMP where it is linked, else from a school product and residues.
 */
#ifndef REFERENCE_H
#define REFERENCE_H

#include "operands.h"

const char *reference_name(void);

/* un + vn limbs. Without GMP, a large product is the library's own, accepted on its residues. */
limb *reference_mul(const limb *up, size_t un, const limb *vp, size_t vn);
/* u^e in rn limbs; fails if it needs more. */
limb *reference_pow(size_t rn, const limb *up, size_t un, limb e);
/* The least residue modulo B^n - 1, in n limbs, and modulo B^n + 1, in n + 1. */
limb *reference_mod_bnm1(size_t n, const limb *xp, size_t xn);
limb *reference_mod_bnp1(size_t n, const limb *xp, size_t xn);

/* Whether r = u v modulo two 64-bit primes. */
bool residues_agree(const limb *rp, const limb *up, size_t un, const limb *vp, size_t vn);

limb reference_mul_1(limb *rp, const limb *up, size_t n, limb v);
limb reference_addmul_1(limb *rp, const limb *up, size_t n, limb v);
limb reference_submul_1(limb *rp, const limb *up, size_t n, limb v);
limb reference_add_n(limb *rp, const limb *up, const limb *vp, size_t n);
limb reference_sub_n(limb *rp, const limb *up, const limb *vp, size_t n);

size_t significant_limbs(const limb *p, size_t n);

#endif
