/* bigmul: fast exact multiplication of big integers. MIT OR Apache-2.0.
 *
 * A number is an array of 64-bit limbs, least significant first; B is 2^64.
 * Every function is exact for every input, may be called from any number of threads and on a
 * 128 KiB stack, touches nothing outside its operands and result, and neither depends on nor
 * changes the floating-point environment.
 *
 * With operands of at most 10 limbs each, bigmul_mul and bigmul_mpn_mul, _mul_n and _sqr have no
 * branch or address that depends on the operands' values. Nothing else is constant-time.
 *
 * Generated from src/ffi by `make header`. */

#ifndef BIGMUL_H
#define BIGMUL_H

#include <stddef.h>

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
 * An operand made ready for many products.
 */
typedef struct bigmul_prepared bigmul_prepared;

/**
 * One digit in base B = 2^64. The same type as GMP's `mp_limb_t`.
 */
typedef unsigned long bigmul_limb_t;

/**
 * A count of limbs. The same type as GMP's `mp_size_t`.
 */
typedef long bigmul_size_t;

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
 * rp may be up; otherwise the two may not overlap.
 */
bigmul_limb_t bigmul_mpn_addmul_1(bigmul_limb_t *rp,
                                  const bigmul_limb_t *up,
                                  bigmul_size_t n,
                                  bigmul_limb_t v);

/**
 * Subtracts {up, n} times v from {rp, n} and returns the borrow limb. n may be 0.
 * rp may be up; otherwise the two may not overlap.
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
int bigmul_pow_size(size_t *rn, const bigmul_limb_t *up, size_t un, unsigned long e);

/**
 * Writes {up, un} to the power e to rp, as exactly rn limbs with zeros on top. 0^0 is 1.
 *
 * rn is at least what `bigmul_pow_size` gives; un may be 0. The output may not overlap the
 * input. Returns a status.
 */
int bigmul_pow(bigmul_limb_t *rp, size_t rn, const bigmul_limb_t *up, size_t un, unsigned long e);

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
 * A static phrase that explains a status. Never NULL.
 */
const char *bigmul_status_message(int status);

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
