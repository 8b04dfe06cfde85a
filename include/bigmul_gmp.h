/* Maps GMP's mpn_* names onto bigmul, at compile time. MIT OR Apache-2.0.
 *
 * Include it before gmp.h, after it, with no GMP at all, or through `-include bigmul_gmp.h`, and
 * link with -lbigmul. It changes the calls that the including file makes itself; what libgmp does
 * inside mpz_mul is replaced by libbigmul_gmp instead.
 *
 * On Windows gmp.h must come first, since its mp_size_t is narrower than bigmul_size_t. */

#ifndef BIGMUL_GMP_H
#define BIGMUL_GMP_H

/* Not gmp.h: what it declares depends on the headers that the program includes before it. */
#include "bigmul.h"

/* A later gmp.h repeats these types, which C99 allows only if one of the two is a system header. */
#if defined __GNUC__ && __INCLUDE_LEVEL__ > 0
#pragma GCC system_header
#endif

#ifndef __GNU_MP__
typedef bigmul_limb_t mp_limb_t;
typedef bigmul_size_t mp_size_t;
typedef mp_limb_t *mp_ptr;
typedef const mp_limb_t *mp_srcptr;
#elif GMP_NUMB_BITS != 64
#error "bigmul needs a GMP with 64-bit limbs and no nails"
#endif

/* GMP turns each mpn_x into __gmpn_x. These are its definitions, so it may repeat them. */
#ifndef __MPN
#define __MPN(x) __gmpn_##x
#endif
#define mpn_mul __MPN(mul)
#define mpn_mul_n __MPN(mul_n)
#define mpn_sqr __MPN(sqr)
#define mpn_mul_1 __MPN(mul_1)
#define mpn_addmul_1 __MPN(addmul_1)
#define mpn_submul_1 __MPN(submul_1)
#define mpn_add_n __MPN(add_n)
#define mpn_sub_n __MPN(sub_n)
#define mpn_mullo_n __MPN(mullo_n)
#define mpn_mulhi_n __MPN(mulhi_n)

/* Mapping the second name is what a later gmp.h cannot undo. */
#define __gmpn_mul bigmul_mpn_mul
#define __gmpn_mul_n bigmul_mpn_mul_n
#define __gmpn_sqr bigmul_mpn_sqr
#define __gmpn_mul_1 bigmul_mpn_mul_1
#define __gmpn_addmul_1 bigmul_mpn_addmul_1
#define __gmpn_submul_1 bigmul_mpn_submul_1
#define __gmpn_add_n bigmul_mpn_add_n
#define __gmpn_sub_n bigmul_mpn_sub_n
#define __gmpn_mullo_n bigmul_mpn_mullo_n
#define __gmpn_mulhi_n bigmul_mpn_mulhi_n

/* A program may have functions of these names itself, so they are mapped only if it defines
 * BIGMUL_MAP_GCD before it includes this header. */
#ifdef BIGMUL_MAP_GCD
#define mpn_gcd __MPN(gcd)
#define mpn_gcd_1 __MPN(gcd_1)
#define mpn_divexact_1 __MPN(divexact_1)
#define __gmpn_gcd bigmul_mpn_gcd
#define __gmpn_gcd_1 bigmul_mpn_gcd_1
#define __gmpn_divexact_1 bigmul_mpn_divexact_1

/* This one stores a length through a pointer, which would not fit GMP's type on Windows. */
#if !(defined _WIN64 && defined __GNU_MP__)
#define mpn_gcdext __MPN(gcdext)
#define __gmpn_gcdext bigmul_mpn_gcdext
#endif
#endif

#endif /* BIGMUL_GMP_H */
