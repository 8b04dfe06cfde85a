/* Plain models of the linear functions, for when GMP is absent. Output and input are apart. */
#ifndef REFERENCE_LINEAR_H
#define REFERENCE_LINEAR_H

#include "operands.h"

limb reference_add(limb *rp, const limb *up, size_t un, const limb *vp, size_t vn);
limb reference_sub(limb *rp, const limb *up, size_t un, const limb *vp, size_t vn);
limb reference_add_1(limb *rp, const limb *up, size_t n, limb v);
limb reference_sub_1(limb *rp, const limb *up, size_t n, limb v);
limb reference_neg(limb *rp, const limb *up, size_t n);
void reference_com(limb *rp, const limb *up, size_t n);
int reference_cmp(const limb *up, const limb *vp, size_t n);
int reference_zero_p(const limb *up, size_t n);
limb reference_lshift(limb *rp, const limb *up, size_t n, unsigned count);
limb reference_rshift(limb *rp, const limb *up, size_t n, unsigned count);
void reference_copyi(limb *rp, const limb *up, size_t n);
void reference_copyd(limb *rp, const limb *up, size_t n);
void reference_zero(limb *rp, size_t n);
limb reference_divrem_1(limb *qp, size_t qxn, const limb *up, size_t n, limb d);
limb reference_mod_1(const limb *up, size_t n, limb d);

#endif
