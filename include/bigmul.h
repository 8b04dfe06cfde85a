/* bigmul: fast exact multiplication of big integers. MIT OR Apache-2.0.
 *
 * A number is an array of 64-bit limbs, least significant first; B is 2^64.
 * Every function is exact for every input, may be called from any number of threads and on a
 * 128 KiB stack, touches nothing outside its operands and result, and neither depends on nor
 * changes the floating-point environment. None changes errno.
 *
 * With operands of at most 10 limbs each, bigmul_mul and bigmul_mpn_mul, _mul_n and _sqr have no
 * branch or address that depends on the operands' values. Nothing else is constant-time.
 *
 * Generated from src/ffi by `make header`. */

#ifndef BIGMUL_H
#define BIGMUL_H

#include <stddef.h>

/**
 * This header's version. `bigmul_version` gives the library's.
 */
#define BIGMUL_VERSION_MAJOR 0
#define BIGMUL_VERSION_MINOR 1
#define BIGMUL_VERSION_PATCH 0
#define BIGMUL_VERSION_STRING "0.1.0"

/**
 * The fastest method for the operands and the CPU.
 */
#define BIGMUL_ALGORITHM_AUTO 0

/**
 * Egyptian multiplication, by additions alone.
 */
#define BIGMUL_ALGORITHM_DOUBLE_AND_ADD 1

/**
 * Every digit by every digit.
 */
#define BIGMUL_ALGORITHM_SCHOOLBOOK 2

/**
 * Divide and conquer with four half-size products.
 */
#define BIGMUL_ALGORITHM_SPLIT 3

/**
 * Three half-size products.
 */
#define BIGMUL_ALGORITHM_KARATSUBA 4

/**
 * Toom-2.5: three pieces by two, in four products.
 */
#define BIGMUL_ALGORITHM_TOOM32 5

/**
 * Five third-size products.
 */
#define BIGMUL_ALGORITHM_TOOM3 6

/**
 * Seven quarter-size products.
 */
#define BIGMUL_ALGORITHM_TOOM4 7

/**
 * Toom-Cook with more pieces as the operands grow.
 */
#define BIGMUL_ALGORITHM_TOOM_KNUTH 8

/**
 * A floating-point FFT with a proved rounding bound.
 */
#define BIGMUL_ALGORITHM_COMPLEX_FFT 9

/**
 * A transform modulo 2^N + 1.
 */
#define BIGMUL_ALGORITHM_SCHOENHAGE_STRASSEN 10

/**
 * A truncated transform modulo several primes.
 */
#define BIGMUL_ALGORITHM_NTT 11

/**
 * Harvey and van der Hoeven's method, with scaled-down parameters.
 */
#define BIGMUL_ALGORITHM_HARVEY_HOEVEN 12

/**
 * Schoenhage's residues modulo numbers of the form 2^e - 1.
 */
#define BIGMUL_ALGORITHM_SCHOENHAGE_1966 13

/**
 * Fuerer's transform, whose roots of unity are mostly shifts, scaled down.
 */
#define BIGMUL_ALGORITHM_FUERER 14

/**
 * Short DFTs as integer products (Harvey, van der Hoeven and Lecerf), scaled down.
 */
#define BIGMUL_ALGORITHM_BLUESTEIN_KRONECKER 15

/**
 * The same with truncated products: a reconstruction of Harvey's method, scaled down.
 */
#define BIGMUL_ALGORITHM_TRUNCATED_KRONECKER 16

/**
 * Cyclotomic coefficient rings (Harvey and van der Hoeven), scaled down.
 */
#define BIGMUL_ALGORITHM_CYCLOTOMIC 17

/**
 * Short lattice vectors (Harvey and van der Hoeven), scaled down.
 */
#define BIGMUL_ALGORITHM_LATTICE 18

/**
 * Transforms of prime length, by Rader's trick.
 */
#define BIGMUL_ALGORITHM_RADER 19

/**
 * A floating-point FFT and a transform modulo one prime, on the same digits.
 */
#define BIGMUL_ALGORITHM_FFT_NTT 20

/**
 * The most limbs that a result may have: 2^34.
 */
#define BIGMUL_MAX_LIMBS 17179869184

/**
 * Success. After any other status the output is untouched.
 */
#define BIGMUL_OK 0

/**
 * A pointer is NULL although its length is not 0.
 */
#define BIGMUL_ERROR_NULL_POINTER 1

/**
 * The output overlaps an input.
 */
#define BIGMUL_ERROR_OVERLAP 2

/**
 * The result would have more than `BIGMUL_MAX_LIMBS` limbs.
 */
#define BIGMUL_ERROR_TOO_LARGE 3

/**
 * No algorithm has this number.
 */
#define BIGMUL_ERROR_UNKNOWN_ALGORITHM 4

/**
 * The operands pass the named algorithm's own size limit.
 */
#define BIGMUL_ERROR_UNSUPPORTED_SHAPE 5

/**
 * No plan fits the memory limit, or the memory could not be had.
 */
#define BIGMUL_ERROR_OUT_OF_MEMORY 6

/**
 * An argument is out of range, or a pointer to limbs is not 8-byte aligned.
 */
#define BIGMUL_ERROR_INVALID_ARGUMENT 7

/**
 * The output has too few limbs.
 */
#define BIGMUL_ERROR_OUTPUT_TOO_SMALL 8

/**
 * The divisor or the modulus is zero.
 */
#define BIGMUL_ERROR_DIVISION_BY_ZERO 9

/**
 * The text is not a number in this base.
 */
#define BIGMUL_ERROR_INVALID_TEXT 10

/**
 * The number shares a factor with the modulus, and so has no inverse.
 */
#define BIGMUL_ERROR_NOT_INVERTIBLE 11

/**
 * A modulus or divisor made ready for many uses.
 */
typedef struct bigmul_modulus bigmul_modulus;

/**
 * An operand made ready for many products.
 */
typedef struct bigmul_prepared bigmul_prepared;

#if !defined(_WIN64)
/**
 * One digit in base B = 2^64. The same type as GMP's `mp_limb_t`.
 */
typedef unsigned long bigmul_limb_t;
#endif

#if defined(_WIN64)
/**
 * The same on Windows, where `long` has 32 bits.
 */
typedef unsigned long long bigmul_limb_t;
#endif

#if !defined(_WIN64)
/**
 * A count of limbs. The same type as GMP's `mp_size_t`.
 */
typedef long bigmul_size_t;
#endif

#if defined(_WIN64)
/**
 * On Windows it has 64 bits too, although GMP's has 32.
 */
typedef long long bigmul_size_t;
#endif

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The name of an algorithm, such as "karatsuba". Algorithms are numbered from 0 without gaps;
 * any other number gives NULL.
 */
const char *bigmul_algorithm_name(int algorithm);

/**
 * The number of the algorithm of this name, in any letter case. -1 if there is none or `name`
 * is NULL.
 */
int bigmul_algorithm_from_name(const char *name);

/**
 * The algorithm that "auto" picks here for the top level of an un by vn product. Never "auto".
 */
int bigmul_algorithm_for(size_t un, size_t vn);

/**
 * Writes the un + vn limbs of {up, un} times {vp, vn} to rp, by the fastest method.
 *
 * The lengths come in any order and may be 0. The inputs may overlap each other, and the same
 * pointer and length is a square; the output may overlap neither. Returns a status.
 */
int bigmul_mul(bigmul_limb_t *rp,
               const bigmul_limb_t *up,
               size_t un,
               const bigmul_limb_t *vp,
               size_t vn);

/**
 * As `bigmul_mul`, by one of the `BIGMUL_ALGORITHM_*` methods.
 *
 * The algorithm does the top level whenever the shape can be split its way, recurses into
 * itself down to its cut-off, and below that uses only simpler methods.
 */
int bigmul_mul_with(int algorithm,
                    bigmul_limb_t *rp,
                    const bigmul_limb_t *up,
                    size_t un,
                    const bigmul_limb_t *vp,
                    size_t vn);

/**
 * As `bigmul_mul_with`, with a cut-off of the caller's: sub-products whose shorter operand has
 * at most `cutoff` limbs go to simpler methods. 0 means the tuned cut-off.
 */
int bigmul_mul_with_cutoff(int algorithm,
                           size_t cutoff,
                           bigmul_limb_t *rp,
                           const bigmul_limb_t *up,
                           size_t un,
                           const bigmul_limb_t *vp,
                           size_t vn);

/**
 * Divides {np, nn} by {dp, dn}. Writes the quotient to qp, as exactly nn limbs, and the remainder
 * to rp, as exactly dn limbs, both with zeros on top.
 *
 * Either output may be NULL, which saves its work. Top limbs may be zero, and nn may be less than
 * dn. The outputs may overlap neither an input nor each other. Returns a status:
 * `BIGMUL_ERROR_DIVISION_BY_ZERO` if the divisor is zero.
 */
int bigmul_divrem(bigmul_limb_t *qp,
                  bigmul_limb_t *rp,
                  const bigmul_limb_t *np,
                  size_t nn,
                  const bigmul_limb_t *dp,
                  size_t dn);

/**
 * Divides {np, nn} by {dp, dn}. Writes the nn - dn + 1 limbs of the quotient to qp, and the dn
 * limbs of the remainder to rp.
 *
 * nn >= dn >= 1, the divisor's top limb is not 0, and qxn is 0. rp may be np; otherwise the outputs
 * overlap nothing. If the arguments break these rules for lengths, or even the leanest method finds
 * no memory, prints one line and aborts. `bigmul_divrem` returns a status instead.
 */
void bigmul_mpn_tdiv_qr(bigmul_limb_t *qp,
                        bigmul_limb_t *rp,
                        bigmul_size_t qxn,
                        const bigmul_limb_t *np,
                        bigmul_size_t nn,
                        const bigmul_limb_t *dp,
                        bigmul_size_t dn);

/**
 * Divides {np, nn} by {dp, dn}, which must divide it. Writes the quotient to qp, as exactly nn limbs
 * with zeros on top. It takes less work than `bigmul_divrem`.
 *
 * If the divisor does not divide, the quotient is unspecified, and nothing else goes wrong. Top limbs
 * may be zero. The output may not overlap an input. Returns a status: `BIGMUL_ERROR_DIVISION_BY_ZERO`
 * if the divisor is zero.
 */
int bigmul_divexact(bigmul_limb_t *qp,
                    const bigmul_limb_t *np,
                    size_t nn,
                    const bigmul_limb_t *dp,
                    size_t dn);

/**
 * Divides {up, n} by d, which must divide it, and writes the n limbs of the quotient to qp.
 *
 * qp may be up; otherwise they do not overlap. n may be 0. If d is 0, it prints one line and aborts.
 */
void bigmul_mpn_divexact_1(bigmul_limb_t *qp,
                           const bigmul_limb_t *up,
                           bigmul_size_t n,
                           bigmul_limb_t d);

/**
 * Writes the greatest common divisor of {up, un} and {vp, vn} to gp, as exactly max(un, vn) limbs with
 * zeros on top. gcd(u, 0) is u.
 *
 * Top limbs may be zero, and either length may be 0. The output may not overlap an input. Returns a
 * status. Like all the functions for gcds, it is not constant-time: give it no secrets.
 */
int bigmul_gcd(bigmul_limb_t *gp,
               const bigmul_limb_t *up,
               size_t un,
               const bigmul_limb_t *vp,
               size_t vn);

/**
 * As `bigmul_gcd`, with cofactors s and t such that the gcd is s·u − t·v, or t·v − s·u if it sets
 * *negative to 1. They are the magnitudes of the cofactors of GMP's `mpz_gcdext`, which are the
 * smallest.
 *
 * gp, sp and tp each take exactly max(un, vn) limbs. sp and tp may be NULL. That saves work for the
 * cofactor of the shorter number, which is found from the other. If both are NULL, negative may be too.
 * The outputs may overlap neither an input nor each other. Returns a status. It is not constant-time.
 */
int bigmul_gcdext(bigmul_limb_t *gp,
                  bigmul_limb_t *sp,
                  bigmul_limb_t *tp,
                  int *negative,
                  const bigmul_limb_t *up,
                  size_t un,
                  const bigmul_limb_t *vp,
                  size_t vn);

/**
 * Writes the inverse of {up, un} modulo {mp, mn} to rp, as exactly mn limbs. It is below the modulus.
 *
 * Top limbs may be zero, and u may be larger than the modulus. Modulo 1 every inverse is 0. The output
 * may not overlap an input. Returns a status: `BIGMUL_ERROR_NOT_INVERTIBLE` if there is no inverse, and
 * `BIGMUL_ERROR_DIVISION_BY_ZERO` if the modulus is zero. It is not constant-time.
 */
int bigmul_invert(bigmul_limb_t *rp,
                  const bigmul_limb_t *up,
                  size_t un,
                  const bigmul_limb_t *mp,
                  size_t mn);

/**
 * Sets *symbol to the Jacobi symbol of {up, un} over {vp, vn}: 1, −1, or 0 if they share a factor.
 *
 * Top limbs may be zero. Returns a status: `BIGMUL_ERROR_INVALID_ARGUMENT` if v is even or zero. It is
 * not constant-time.
 */
int bigmul_jacobi(int *symbol,
                  const bigmul_limb_t *up,
                  size_t un,
                  const bigmul_limb_t *vp,
                  size_t vn);

/**
 * Writes the greatest common divisor of {up, un} and {vp, vn} to gp, and returns its length, which is
 * at most vn.
 *
 * un >= vn >= 1, and the top limb of v is not 0. Unlike GMP's, it leaves the inputs as they are, takes
 * two even ones, and lets gp overlap them in any way. If a length is below 1, or that top limb is 0, or
 * even the leanest method finds no memory, prints one line and aborts. It is not constant-time.
 */
bigmul_size_t bigmul_mpn_gcd(bigmul_limb_t *gp,
                             bigmul_limb_t *up,
                             bigmul_size_t un,
                             bigmul_limb_t *vp,
                             bigmul_size_t vn);

/**
 * Returns the greatest common divisor of {up, n} and v.
 *
 * n may be 0. v may be 0 only if the number fits in one limb; otherwise it prints one line and aborts.
 * It is not constant-time.
 */
bigmul_limb_t bigmul_mpn_gcd_1(const bigmul_limb_t *up,
                               bigmul_size_t n,
                               bigmul_limb_t v);

/**
 * As `bigmul_mpn_gcd`, with the cofactor s that GMP's manual defines: the gcd g is s·u modulo v, and s is
 * 1 or below v/2g in size. It writes the magnitude of s to sp, which has room for vn + 1 limbs, and its
 * length to *sn. That is negative if s is, and 0 if v divides u. gp and sp do not overlap each other.
 */
bigmul_size_t bigmul_mpn_gcdext(bigmul_limb_t *gp,
                                bigmul_limb_t *sp,
                                bigmul_size_t *sn,
                                bigmul_limb_t *up,
                                bigmul_size_t un,
                                bigmul_limb_t *vp,
                                bigmul_size_t vn);

/**
 * Writes the low un limbs of {up, un} plus {vp, vn} to rp and returns the carry, 0 or 1.
 * un >= vn >= 0. rp may be up, vp or both; otherwise it may overlap neither.
 */
bigmul_limb_t bigmul_mpn_add(bigmul_limb_t *rp,
                             const bigmul_limb_t *up,
                             bigmul_size_t un,
                             const bigmul_limb_t *vp,
                             bigmul_size_t vn);

/**
 * Writes the low un limbs of {up, un} minus {vp, vn} to rp and returns the borrow, 0 or 1.
 * un >= vn >= 0. rp may be up, vp or both; otherwise it may overlap neither.
 */
bigmul_limb_t bigmul_mpn_sub(bigmul_limb_t *rp,
                             const bigmul_limb_t *up,
                             bigmul_size_t un,
                             const bigmul_limb_t *vp,
                             bigmul_size_t vn);

/**
 * Writes the low n limbs of {up, n} plus v to rp and returns the carry, 0 or 1. If n is 0 it
 * returns v. rp may be up; otherwise the two may not overlap.
 */
bigmul_limb_t bigmul_mpn_add_1(bigmul_limb_t *rp,
                               const bigmul_limb_t *up,
                               bigmul_size_t n,
                               bigmul_limb_t v);

/**
 * Writes the low n limbs of {up, n} minus v to rp and returns the borrow, 0 or 1. If n is 0 it
 * returns v. rp may be up; otherwise the two may not overlap.
 */
bigmul_limb_t bigmul_mpn_sub_1(bigmul_limb_t *rp,
                               const bigmul_limb_t *up,
                               bigmul_size_t n,
                               bigmul_limb_t v);

/**
 * Writes the low n limbs of 0 minus {up, n} to rp and returns the borrow, which is 1 unless the
 * number is 0. n may be 0. rp may be up; otherwise the two may not overlap.
 */
bigmul_limb_t bigmul_mpn_neg(bigmul_limb_t *rp, const bigmul_limb_t *up, bigmul_size_t n);

/**
 * Writes {up, n} with every bit flipped to rp. n may be 0. rp may be up; otherwise the two may
 * not overlap.
 */
void bigmul_mpn_com(bigmul_limb_t *rp, const bigmul_limb_t *up, bigmul_size_t n);

/**
 * Returns 1, 0 or -1 as {up, n} is above, equal to or below {vp, n}. n may be 0.
 */
int bigmul_mpn_cmp(const bigmul_limb_t *up, const bigmul_limb_t *vp, bigmul_size_t n);

/**
 * Returns 1 if {up, n} is 0, and 0 if not. n may be 0.
 */
int bigmul_mpn_zero_p(const bigmul_limb_t *up, bigmul_size_t n);

/**
 * Writes the low n limbs of {up, n} shifted left by count bits to rp, and returns the bits that
 * leave, at the bottom of a limb. count is below 64; it and n may be 0. The output may overlap the
 * input if rp >= up.
 */
bigmul_limb_t bigmul_mpn_lshift(bigmul_limb_t *rp,
                                const bigmul_limb_t *up,
                                bigmul_size_t n,
                                unsigned int count);

/**
 * Writes {up, n} shifted right by count bits to rp, and returns the bits that leave, at the top of
 * a limb. count is below 64; it and n may be 0. The output may overlap the input if rp <= up.
 */
bigmul_limb_t bigmul_mpn_rshift(bigmul_limb_t *rp,
                                const bigmul_limb_t *up,
                                bigmul_size_t n,
                                unsigned int count);

/**
 * Copies {up, n} to rp. n may be 0. The output may overlap the input if rp <= up.
 */
void bigmul_mpn_copyi(bigmul_limb_t *rp, const bigmul_limb_t *up, bigmul_size_t n);

/**
 * Copies {up, n} to rp. n may be 0. The output may overlap the input if rp >= up.
 */
void bigmul_mpn_copyd(bigmul_limb_t *rp, const bigmul_limb_t *up, bigmul_size_t n);

/**
 * Writes n zero limbs to rp. n may be 0.
 */
void bigmul_mpn_zero(bigmul_limb_t *rp, bigmul_size_t n);

/**
 * Writes the qxn + n limbs of {up, n} times B^qxn, divided by d, to qp, and returns the remainder.
 * So the low qxn limbs are a fraction. qxn and n may be 0. Either qp or qp + qxn may be up;
 * otherwise the two may not overlap. If d is 0, it prints one line and aborts.
 */
bigmul_limb_t bigmul_mpn_divrem_1(bigmul_limb_t *qp,
                                  bigmul_size_t qxn,
                                  const bigmul_limb_t *up,
                                  bigmul_size_t n,
                                  bigmul_limb_t d);

/**
 * Returns {up, n} modulo d. n may be 0. If d is 0, it prints one line and aborts.
 */
bigmul_limb_t bigmul_mpn_mod_1(const bigmul_limb_t *up, bigmul_size_t n, bigmul_limb_t d);

/**
 * Writes {bp, bn} to the power {ep, en} modulo {mp, mn} to rp, as mn limbs with zeros on top.
 *
 * The modulus is any number but 0, odd or even. The base may exceed it, bn and en may be 0, and
 * x^0 is 1 modulo m. The output may overlap no input. Returns a status.
 *
 * Not constant-time: its time and its memory accesses reveal the operands, so keep secrets away.
 */
int bigmul_powm(bigmul_limb_t *rp,
                const bigmul_limb_t *bp,
                size_t bn,
                const bigmul_limb_t *ep,
                size_t en,
                const bigmul_limb_t *mp,
                size_t mn);

/**
 * Prepares {mp, mn}, which is any number but 0, and stores a handle in `*modulus`. The limbs are
 * copied, and any number of threads may use one handle at once. Returns a status; on failure
 * `*modulus` is untouched.
 *
 * Not constant-time.
 */
int bigmul_modulus_new(struct bigmul_modulus **modulus, const bigmul_limb_t *mp, size_t mn);

/**
 * Writes {up, mn} times {vp, mn} modulo a prepared modulus of mn limbs to rp, as mn limbs.
 *
 * The operands need not be reduced. rp may be up or vp or both, but may overlap them in no other
 * way. Returns a status.
 *
 * Not constant-time.
 */
int bigmul_modulus_mul(bigmul_limb_t *rp,
                       const bigmul_limb_t *up,
                       const bigmul_limb_t *vp,
                       const struct bigmul_modulus *modulus);

/**
 * As `bigmul_powm`, for a prepared modulus of mn limbs.
 *
 * Not constant-time.
 */
int bigmul_modulus_pow(bigmul_limb_t *rp,
                       const bigmul_limb_t *bp,
                       size_t bn,
                       const bigmul_limb_t *ep,
                       size_t en,
                       const struct bigmul_modulus *modulus);

/**
 * As `bigmul_divrem`, by a prepared divisor of mn limbs: qp takes nn limbs and rp takes mn, and
 * either may be NULL.
 *
 * Not constant-time.
 */
int bigmul_modulus_divrem(bigmul_limb_t *qp,
                          bigmul_limb_t *rp,
                          const bigmul_limb_t *np,
                          size_t nn,
                          const struct bigmul_modulus *modulus);

/**
 * Frees a prepared modulus, which no thread may still be using. NULL does nothing.
 *
 * Not constant-time, and it does not wipe the memory.
 */
void bigmul_modulus_free(struct bigmul_modulus *modulus);

/**
 * Writes the un + vn limbs of {up, un} times {vp, vn} to rp and returns the top one, even if it
 * is 0.
 *
 * The lengths come in any order and may be 0. The inputs may overlap each other, and the same
 * pointer and length is a square. The output may overlap neither, except that rp may be up when
 * vn is 1. Short of memory it falls back to leaner methods; if none fits, it prints one line and
 * aborts. `bigmul_mul` returns a status instead.
 */
bigmul_limb_t bigmul_mpn_mul(bigmul_limb_t *rp,
                             const bigmul_limb_t *up,
                             bigmul_size_t un,
                             const bigmul_limb_t *vp,
                             bigmul_size_t vn);

/**
 * Writes the 2n limbs of {up, n} times {vp, n} to rp, as `bigmul_mpn_mul` does.
 */
void bigmul_mpn_mul_n(bigmul_limb_t *rp,
                      const bigmul_limb_t *up,
                      const bigmul_limb_t *vp,
                      bigmul_size_t n);

/**
 * Writes the 2n limbs of the square of {up, n} to rp, as `bigmul_mpn_mul` does.
 */
void bigmul_mpn_sqr(bigmul_limb_t *rp, const bigmul_limb_t *up, bigmul_size_t n);

/**
 * Writes the low n limbs of {up, n} times v to rp and returns the top limb. n may be 0.
 * The output may overlap the input if rp <= up.
 */
bigmul_limb_t bigmul_mpn_mul_1(bigmul_limb_t *rp,
                               const bigmul_limb_t *up,
                               bigmul_size_t n,
                               bigmul_limb_t v);

/**
 * Adds {up, n} times v to {rp, n} and returns the carry limb. n may be 0.
 * The two may overlap if rp <= up.
 */
bigmul_limb_t bigmul_mpn_addmul_1(bigmul_limb_t *rp,
                                  const bigmul_limb_t *up,
                                  bigmul_size_t n,
                                  bigmul_limb_t v);

/**
 * Subtracts {up, n} times v from {rp, n} and returns the borrow limb. n may be 0.
 * The two may overlap if rp <= up.
 */
bigmul_limb_t bigmul_mpn_submul_1(bigmul_limb_t *rp,
                                  const bigmul_limb_t *up,
                                  bigmul_size_t n,
                                  bigmul_limb_t v);

/**
 * Writes the low n limbs of {up, n} plus {vp, n} to rp and returns the carry, 0 or 1. n may be 0.
 * rp may be up, vp or both; otherwise it may overlap neither.
 */
bigmul_limb_t bigmul_mpn_add_n(bigmul_limb_t *rp,
                               const bigmul_limb_t *up,
                               const bigmul_limb_t *vp,
                               bigmul_size_t n);

/**
 * Writes the low n limbs of {up, n} minus {vp, n} to rp and returns the borrow, 0 or 1. n may
 * be 0. rp may be up, vp or both; otherwise it may overlap neither.
 */
bigmul_limb_t bigmul_mpn_sub_n(bigmul_limb_t *rp,
                               const bigmul_limb_t *up,
                               const bigmul_limb_t *vp,
                               bigmul_size_t n);

/**
 * Stores in *rn a number of limbs that suffices for {up, un} to the power e.
 *
 * It is at least 1, and at most one more than the power has. Returns a status.
 */
int bigmul_pow_size(size_t *rn, const bigmul_limb_t *up, size_t un, bigmul_limb_t e);

/**
 * Writes {up, un} to the power e to rp, as exactly rn limbs with zeros on top. 0^0 is 1.
 *
 * rn is at least what `bigmul_pow_size` gives; un may be 0. The output may not overlap the
 * input. Returns a status.
 */
int bigmul_pow(bigmul_limb_t *rp, size_t rn, const bigmul_limb_t *up, size_t un, bigmul_limb_t e);

/**
 * Prepares {vp, vn} for products with operands of about un limbs, and stores a handle in
 * `*prepared`. Any other length works too, at about the speed of `bigmul_mul`. The limbs are
 * copied. Returns a status; on failure `*prepared` is untouched.
 */
int bigmul_prepare(struct bigmul_prepared **prepared,
                   const bigmul_limb_t *vp,
                   size_t vn,
                   size_t un);

/**
 * Writes the un + vn limbs of {up, un} times a prepared operand of vn limbs to rp, which may not
 * overlap up. Any number of threads may use one handle at once. Returns a status.
 */
int bigmul_mul_prepared(bigmul_limb_t *rp,
                        const bigmul_limb_t *up,
                        size_t un,
                        const struct bigmul_prepared *prepared);

/**
 * Frees a prepared operand, which no thread may still be using. NULL does nothing.
 */
void bigmul_prepared_free(struct bigmul_prepared *prepared);

/**
 * The limbs of a residue modulo a prepared modulus, or 0 for NULL.
 *
 * A residue is a number in whatever form is fastest for its modulus. The caller owns its limbs,
 * and may copy them with memcpy. The form is private, holds only with this very handle, and is not
 * for storing. Limbs that no function here wrote give some value, and nothing worse.
 */
size_t bigmul_residue_limbs(const struct bigmul_modulus *modulus);

/**
 * Writes the residue of {up, un} to xp. The number need not be reduced, and un may be 0. The
 * output may not overlap it. Returns a status.
 *
 * Not constant-time.
 */
int bigmul_residue_from(bigmul_limb_t *xp,
                        const bigmul_limb_t *up,
                        size_t un,
                        const struct bigmul_modulus *modulus);

/**
 * Writes the least number that the residue at xp stands for to rp, as the mn limbs that the
 * modulus was prepared with. The output may not overlap the residue. Returns a status.
 *
 * Not constant-time.
 */
int bigmul_residue_to(bigmul_limb_t *rp,
                      const bigmul_limb_t *xp,
                      const struct bigmul_modulus *modulus);

/**
 * Writes the product of the residues at ap and bp to xp. The same pointer twice is a square, which
 * is faster. xp may be ap or bp or both, but may overlap them in no other way. Returns a status.
 *
 * Not constant-time.
 */
int bigmul_residue_mul(bigmul_limb_t *xp,
                       const bigmul_limb_t *ap,
                       const bigmul_limb_t *bp,
                       const struct bigmul_modulus *modulus);

/**
 * As `bigmul_residue_mul`, for the sum. It needs no memory.
 *
 * Not constant-time.
 */
int bigmul_residue_add(bigmul_limb_t *xp,
                       const bigmul_limb_t *ap,
                       const bigmul_limb_t *bp,
                       const struct bigmul_modulus *modulus);

/**
 * As `bigmul_residue_add`, for the first residue less the second.
 *
 * Not constant-time.
 */
int bigmul_residue_sub(bigmul_limb_t *xp,
                       const bigmul_limb_t *ap,
                       const bigmul_limb_t *bp,
                       const struct bigmul_modulus *modulus);

/**
 * The library's version, such as "1.2.3".
 */
const char *bigmul_version(void);

/**
 * The back end in use: "portable", "adx", "avx2", "avx512ifma" or "neon". The environment
 * variable `BIGMUL_ISA` caps it.
 */
const char *bigmul_isa(void);

/**
 * Lets one large product use up to n threads, the caller's included; 0 means every core that
 * is available now. The default is `BIGMUL_THREADS`, or 1. No thread outlives a call.
 */
void bigmul_set_threads(unsigned int n);

/**
 * Limits the working memory of each call, which then picks a leaner, slower plan if it must;
 * 0 means no limit. The default is `BIGMUL_MEMORY_LIMIT`, or 0.
 */
void bigmul_set_memory_limit(size_t bytes);

/**
 * Stores in *bytes the working memory that `bigmul_mul` asks for at these lengths under the
 * present settings; a square asks for no more. Returns a status: `BIGMUL_ERROR_OUT_OF_MEMORY`
 * if no plan fits the memory limit.
 */
int bigmul_working_memory(size_t *bytes, size_t un, size_t vn);

/**
 * Routes every later allocation through the host's functions; two NULLs restore the default.
 *
 * `allocate` may return NULL, and any alignment will do. `release` gets the size that was asked
 * for. Both are called on the thread that called bigmul. Such memory is released before the call
 * returns, except what a prepared operand holds. Returns a status: only one NULL is invalid.
 */
int bigmul_set_allocator(void *(*allocate)(size_t size),
                         void (*release)(void *pointer, size_t size));

/**
 * Frees the working memory kept from earlier calls, at most 128 MiB. Other threads may be
 * multiplying.
 */
void bigmul_release_memory(void);

/**
 * Writes the square root of {np, nn}, rounded down, to sp, as exactly (nn + 1) / 2 limbs. Writes
 * the remainder, which is the number less the root's square, to rp, as exactly one limb more.
 *
 * rp may be NULL, which saves its work. Top limbs may be zero, and nn may be 0. The outputs may
 * overlap neither the input nor each other. Returns a status.
 */
int bigmul_sqrtrem(bigmul_limb_t *sp, bigmul_limb_t *rp, const bigmul_limb_t *np, size_t nn);

/**
 * Writes the (nn + 1) / 2 limbs of the square root of {np, nn} to sp, and the remainder to rp, which
 * has room for nn limbs. Returns the remainder's length without leading zeros.
 *
 * nn >= 1, and the top limb is not 0. rp may be np; otherwise the outputs overlap nothing. If rp is
 * NULL, the result only tells whether the remainder is 0. If the number breaks these rules, or even
 * the leanest method finds no memory, prints one line and aborts. `bigmul_sqrtrem` returns a status
 * instead.
 */
bigmul_size_t bigmul_mpn_sqrtrem(bigmul_limb_t *sp,
                                 bigmul_limb_t *rp,
                                 const bigmul_limb_t *np,
                                 bigmul_size_t nn);

/**
 * A static phrase that explains a status. Never NULL.
 */
const char *bigmul_status_message(int status);

/**
 * Returns how many digits {up, un} has in a base from 2 to 256, or one more.
 *
 * It is exact if the base is a power of two. un may be 0 and top limbs may be zero; zero has one
 * digit. Any other base prints one line and aborts.
 */
size_t bigmul_mpn_sizeinbase(const bigmul_limb_t *up, bigmul_size_t un, int base);

/**
 * Writes the digits of {up, un} in a base from 2 to 256 to str, and returns how many there are.
 *
 * The digits are values, not characters, and run from the most significant. There are no leading
 * zeros, and zero is one digit. str needs the bytes that `bigmul_mpn_sizeinbase` gives, and may not
 * overlap the input. un may be 0, top limbs may be zero, and unlike in GMP the input is never
 * changed. With another base, or if no method fits in memory, it prints one line and aborts.
 * `bigmul_to_text` returns a status instead.
 */
size_t bigmul_mpn_get_str(unsigned char *str, int base, bigmul_limb_t *up, bigmul_size_t un);

/**
 * Writes the number with the digits {str, len} to rp, and returns its length in limbs.
 *
 * The digits are values below the base, which is from 2 to 256, and run from the most significant.
 * rp needs room for the largest number of len digits and one more limb, and may not overlap the
 * input. The top limb is not zero, and zero has length 0, except that as in GMP a base that is a
 * power of two writes and counts every limb that leading zeros fill. With a base out of range, or
 * if no method fits in memory, it prints one line and aborts. `bigmul_from_text` returns a status.
 */
bigmul_size_t bigmul_mpn_set_str(bigmul_limb_t *rp, const unsigned char *str, size_t len, int base);

/**
 * Stores in *room a number of bytes that suffices for `bigmul_to_text`, the final NUL included.
 *
 * It is at most one more than the text needs. Returns a status.
 */
int bigmul_to_text_size(size_t *room, int base, const bigmul_limb_t *up, size_t un);

/**
 * Writes {up, un} in a base from 2 to 36 to text, which has room bytes.
 *
 * The text is in lower case, has no leading zeros and ends with a NUL; zero is "0". un may be 0
 * and top limbs may be zero. The text may not overlap the input. Returns a status.
 */
int bigmul_to_text(char *text, size_t room, int base, const bigmul_limb_t *up, size_t un);

/**
 * Stores in *room a number of limbs that suffices for `bigmul_from_text` to read {text, len}.
 *
 * It is at least 1, and at most one more than the number has. It does not judge the text, so that
 * `bigmul_from_text` can tell where a bad one goes wrong. Returns a status.
 */
int bigmul_from_text_size(size_t *room, int base, const char *text, size_t len);

/**
 * Reads the number in {text, len} to rp, as exactly room limbs with zeros on top.
 *
 * The base is from 2 to 36, or 0, which means 10 unless the text starts with 0x, 0o or 0b. Bases
 * 16, 8 and 2 allow their own prefix. Letters may be in either case, and there may be leading
 * zeros and one leading +. White space, line ends, a backslash before a line end, _, and in UTF-8
 * a byte-order mark and no-break and thin spaces are skipped anywhere. Anything else, a NUL too,
 * gives `BIGMUL_ERROR_INVALID_TEXT`, and so does a text without digits.
 *
 * *used becomes the number's length in limbs, which is 0 for zero. For an invalid text it becomes
 * the offset of the first bad byte, or len if there is no digit. used may be NULL. The output may
 * not overlap the text. Returns a status.
 */
int bigmul_from_text(bigmul_limb_t *rp,
                     size_t room,
                     size_t *used,
                     int base,
                     const char *text,
                     size_t len);

/**
 * As `bigmul_mul`, by Toom-Cook with {up, un} in ku pieces and {vp, vn} in kv, each from 2 to 16.
 *
 * All pieces have one length, the least that covers both operands. That makes ku + kv - 1
 * sub-products, less one for each piece that stays empty. Sub-products are cut in the same way
 * while they fill every piece and pass the tuned cut-off.
 */
int bigmul_mul_toom(unsigned int ku,
                    unsigned int kv,
                    bigmul_limb_t *rp,
                    const bigmul_limb_t *up,
                    size_t un,
                    const bigmul_limb_t *vp,
                    size_t vn);

/**
 * Writes to rp the `count` limbs of {up, un} times {vp, vn} from limb `from` on, exactly.
 *
 * It is faster than `bigmul_mul` where much of the product is left out, and otherwise the same.
 * Operands whose product has a long run of equal bits just below the window may take both times
 * together. Returns a status: `BIGMUL_ERROR_INVALID_ARGUMENT` if from + count passes un + vn.
 */
int bigmul_mul_window(bigmul_limb_t *rp,
                      size_t from,
                      size_t count,
                      const bigmul_limb_t *up,
                      size_t un,
                      const bigmul_limb_t *vp,
                      size_t vn);

/**
 * Writes the low n limbs of {up, n} times {vp, n} to rp, and nothing past them.
 *
 * The inputs may overlap each other, and the output neither. n may be 0. If even the leanest
 * method finds no memory, prints one line and aborts.
 */
void bigmul_mpn_mullo_n(bigmul_limb_t *rp,
                        const bigmul_limb_t *up,
                        const bigmul_limb_t *vp,
                        bigmul_size_t n);

/**
 * Writes the high n limbs of {up, n} times {vp, n} to rp, exactly: the product divided by B^n
 * and rounded down. Otherwise as `bigmul_mpn_mullo_n`.
 */
void bigmul_mpn_mulhi_n(bigmul_limb_t *rp,
                        const bigmul_limb_t *up,
                        const bigmul_limb_t *vp,
                        bigmul_size_t n);

/**
 * Writes to rp the n limbs of the least residue of {up, un} times {vp, vn} modulo B^n - 1.
 *
 * n is at least 1. The operands have any lengths, 0 included, and may overlap each other; the
 * output may overlap neither. Where n comes from `bigmul_mulmod_bnm1_next_size`, large operands
 * of n limbs cost about half of their whole product. Returns a status.
 */
int bigmul_mulmod_bnm1(bigmul_limb_t *rp,
                       size_t n,
                       const bigmul_limb_t *up,
                       size_t un,
                       const bigmul_limb_t *vp,
                       size_t vn);

/**
 * Writes to rp the n + 1 limbs of the least residue of {up, un} times {vp, vn} modulo B^n + 1.
 *
 * The top limb is 0, except in the residue B^n. Otherwise as `bigmul_mulmod_bnm1`, with fast
 * lengths from `bigmul_mulmod_bnp1_next_size`.
 */
int bigmul_mulmod_bnp1(bigmul_limb_t *rp,
                       size_t n,
                       const bigmul_limb_t *up,
                       size_t un,
                       const bigmul_limb_t *vp,
                       size_t vn);

/**
 * A length of at least n, and below 2n, for which `bigmul_mulmod_bnm1` is fast.
 *
 * It never falls as n grows, and depends only on n and the back end. 0, and lengths past
 * `BIGMUL_MAX_LIMBS`, come back unchanged.
 */
size_t bigmul_mulmod_bnm1_next_size(size_t n);

/**
 * As `bigmul_mulmod_bnm1_next_size`, for `bigmul_mulmod_bnp1`.
 */
size_t bigmul_mulmod_bnp1_next_size(size_t n);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* BIGMUL_H */
