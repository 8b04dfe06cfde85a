/* Lets ordinary mpn code build on bigmul, without GMP. MIT OR Apache-2.0.
 *
 * Include it in place of gmp.h, and link with -lbigmul. It maps every mpn_* name that bigmul
 * offers, but mpn_gcd, _gcd_1, _gcdext and _divexact_1 only if BIGMUL_MAP_GCD is defined. bigmul.h
 * gives their contracts. A program that also needs gmp.h must include that first. */

#ifndef BIGMUL_MPN_H
#define BIGMUL_MPN_H

/* The products, the rows, add_n and sub_n; mp_limb_t, mp_size_t, mp_ptr and mp_srcptr. */
#include "bigmul_gmp.h"

#ifndef __GNU_MP__
typedef bigmul_size_t mp_limb_signed_t;
typedef bigmul_limb_t mp_bitcnt_t;

#ifndef mp_bits_per_limb
#define mp_bits_per_limb 64
#endif
#define GMP_LIMB_BITS 64
#define GMP_NUMB_BITS 64
#define GMP_NAIL_BITS 0
#define GMP_NUMB_MASK (~(mp_limb_t)0)
#define GMP_NUMB_MAX GMP_NUMB_MASK
#define GMP_NAIL_MASK ((mp_limb_t)0)

/* A later gmp.h would declare some of these functions in its own way. It names this just once. */
#define __gmp_bits_per_limb _Pragma("GCC error \"include gmp.h before bigmul_mpn.h\"") bigmul_unused
#endif

/* As in bigmul_gmp.h, each name goes by way of GMP's own second name. */
#define mpn_add __MPN(add)
#define mpn_sub __MPN(sub)
#define mpn_add_1 __MPN(add_1)
#define mpn_sub_1 __MPN(sub_1)
#define mpn_neg __MPN(neg)
#define mpn_com __MPN(com)
#define mpn_cmp __MPN(cmp)
#define mpn_zero_p __MPN(zero_p)
#define mpn_lshift __MPN(lshift)
#define mpn_rshift __MPN(rshift)
#define mpn_copyi __MPN(copyi)
#define mpn_copyd __MPN(copyd)
#define mpn_zero __MPN(zero)
#define mpn_divrem_1 __MPN(divrem_1)
#define mpn_mod_1 __MPN(mod_1)
#define mpn_tdiv_qr __MPN(tdiv_qr)
#define mpn_sqrtrem __MPN(sqrtrem)
#define mpn_sizeinbase __MPN(sizeinbase)
#define mpn_get_str __MPN(get_str)
#define mpn_set_str __MPN(set_str)

#define __gmpn_add bigmul_mpn_add
#define __gmpn_sub bigmul_mpn_sub
#define __gmpn_add_1 bigmul_mpn_add_1
#define __gmpn_sub_1 bigmul_mpn_sub_1
#define __gmpn_neg bigmul_mpn_neg
#define __gmpn_com bigmul_mpn_com
#define __gmpn_cmp bigmul_mpn_cmp
#define __gmpn_zero_p bigmul_mpn_zero_p
#define __gmpn_lshift bigmul_mpn_lshift
#define __gmpn_rshift bigmul_mpn_rshift
#define __gmpn_copyi bigmul_mpn_copyi
#define __gmpn_copyd bigmul_mpn_copyd
#define __gmpn_zero bigmul_mpn_zero
#define __gmpn_divrem_1 bigmul_mpn_divrem_1
#define __gmpn_mod_1 bigmul_mpn_mod_1
#define __gmpn_tdiv_qr bigmul_mpn_tdiv_qr
#define __gmpn_sqrtrem bigmul_mpn_sqrtrem
#define __gmpn_sizeinbase bigmul_mpn_sizeinbase
#define __gmpn_get_str bigmul_mpn_get_str
#define __gmpn_set_str bigmul_mpn_set_str

#endif /* BIGMUL_MPN_H */
