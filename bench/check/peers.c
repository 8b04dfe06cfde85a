/* Peers for run.sh: some that are right, and many that the benchmark must catch. */
#include <bigmul.h>
#include <dlfcn.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef bigmul_limb_t limb;

static const limb ONES = ~(limb)0;

static bool is_all(const limb *p, size_t n, limb value) {
    while (n && p[n - 1] == value) n--;
    return n == 0;
}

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

void right_n(limb *rp, const limb *up, const limb *vp, long n) { right(rp, up, n, vp, n); }

void right_sqr(limb *rp, const limb *up, long n) { right(rp, up, n, up, n); }

/* A right product, and then the statement. */
#define AFTER_PRODUCT(name, statement)                                    \
    limb name(limb *rp, limb *up, long un, const limb *vp, long vn) {     \
        limb top = right(rp, up, un, vp, vn);                             \
        statement;                                                        \
        return top;                                                       \
    }
#define TOUCH(place) (void)*(volatile const limb *)&(place)

AFTER_PRODUCT(wrong_on_ones, rp[1] ^= is_all(up, un, ONES) && is_all(vp, vn, ONES))
AFTER_PRODUCT(wrong_on_fives, rp[2] ^= is_all(vp, vn, ONES / 3))
AFTER_PRODUCT(wrong_at_9, rp[0] ^= un == 9)
AFTER_PRODUCT(wrong_on_squares, rp[0] ^= up == vp)
AFTER_PRODUCT(reads_past, TOUCH(vp[vn]))
AFTER_PRODUCT(reads_before, TOUCH(up[-1]))
AFTER_PRODUCT(writes_past, rp[un + vn] = 0)
AFTER_PRODUCT(changes_input, up[1]++)
AFTER_PRODUCT(crashes, TOUCH(*(limb *)(up[0] % 2 * 8)))
AFTER_PRODUCT(quits, exit(0))
AFTER_PRODUCT(hangs, while (un == 2) pause())
AFTER_PRODUCT(has_two_faults, if (is_all(up, un, 0) && is_all(vp, vn, 0)) abort();
              rp[3] ^= is_all(up, un, ONES) && is_all(vp, vn, ONES))
/* Thousands of times as slow on one side of 20 limbs, which no noise can hide. */
AFTER_PRODUCT(slow_when_short, if (un < 20) usleep(5000))
AFTER_PRODUCT(slow_when_long, if (un >= 20) usleep(5000))

void wrong_n(limb *rp, const limb *up, const limb *vp, long n) {
    right_n(rp, up, vp, n);
    rp[1] ^= is_all(up, n, ONES);
}

void wrong_sqr(limb *rp, const limb *up, long n) { wrong_n(rp, up, up, n); }

/* The other operations are bigmul's, spoilt where only hard operands reach. */
static void *real(const char *name) { return dlsym(dlopen(getenv("LIBBIGMUL"), RTLD_NOW), name); }
#define REAL(name) ((__typeof__(bigmul_##name) *)real("bigmul_" #name))

void wrong_tdiv_qr(limb *qp, limb *rp, long qxn, const limb *np, long nn, const limb *dp, long dn) {
    REAL(mpn_tdiv_qr)(qp, rp, qxn, np, nn, dp, dn);
    if (is_all(rp, dn, 0) && !is_all(np, nn, 0)) rp[1] = 1;
}

long wrong_sqrtrem(limb *sp, limb *rp, const limb *np, long nn) {
    long length = REAL(mpn_sqrtrem)(sp, rp, np, nn);
    if (length) return length;
    rp[0] = 0;
    return 1;
}

size_t wrong_get_str(unsigned char *text, int base, limb *up, long un) {
    size_t length = REAL(mpn_get_str)(text, base, up, un);
    if (memcmp(text, "\11\11\11\11\11\11\11\11", 8) == 0) text[5] = 8;
    return length;
}

long wrong_set_str(limb *rp, const unsigned char *text, size_t length, int base) {
    long n = REAL(mpn_set_str)(rp, text, length, base);
    if (n > 1 && rp[0] == ONES) rp[1]--;
    return n;
}

int wrong_powm(limb *rp, const limb *bp, size_t bn, const limb *ep, size_t en, const limb *mp,
               size_t mn) {
    int status = REAL(powm)(rp, bp, bn, ep, en, mp, mn);
    if (is_all(rp, mn, 0)) memcpy(rp, mp, mn * sizeof(limb));
    return status;
}

int wrong_divexact(limb *qp, const limb *np, size_t nn, const limb *dp, size_t dn) {
    int status = REAL(divexact)(qp, np, nn, dp, dn);
    qp[0] ^= is_all(dp, dn, ONES);
    return status;
}

long wrong_gcd(limb *gp, limb *up, long un, limb *vp, long vn) {
    long n = REAL(mpn_gcd)(gp, up, un, vp, vn);
    gp[0] ^= n > 1;
    return n;
}

long wrong_gcdext(limb *gp, limb *sp, long *sn, limb *up, long un, limb *vp, long vn) {
    long n = REAL(mpn_gcdext)(gp, sp, sn, up, un, vp, vn);
    if (n > 1) *sn = -*sn;
    return n;
}

int wrong_invert(limb *rp, const limb *up, size_t un, const limb *mp, size_t mn) {
    return is_all(mp, mn, ONES) ? BIGMUL_ERROR_NOT_INVERTIBLE : REAL(invert)(rp, up, un, mp, mn);
}

int wrong_jacobi(int *symbol, const limb *up, size_t un, const limb *vp, size_t vn) {
    int status = REAL(jacobi)(symbol, up, un, vp, vn);
    if (*symbol == 0 && is_all(up, un, ONES)) *symbol = 1;
    return status;
}

void wrong_mullo_n(limb *rp, const limb *up, const limb *vp, long n) {
    REAL(mpn_mullo_n)(rp, up, vp, n);
    rp[n - 1] ^= is_all(up, n, ONES);
}

void wrong_mulhi_n(limb *rp, const limb *up, const limb *vp, long n) {
    REAL(mpn_mulhi_n)(rp, up, vp, n);
    rp[0] ^= is_all(up, n, ONES);
}

int wrong_mul_window(limb *rp, size_t from, size_t count, const limb *up, size_t un, const limb *vp,
                     size_t vn) {
    if (is_all(up, un, ONES)) return 7;
    return REAL(mul_window)(rp, from, count, up, un, vp, vn);
}

int wrong_mulmod_bnm1(limb *rp, size_t n, const limb *up, size_t un, const limb *vp, size_t vn) {
    int status = REAL(mulmod_bnm1)(rp, n, up, un, vp, vn);
    if (is_all(up, un, ONES)) memset(rp, 0xff, n * sizeof(limb));
    return status;
}

int wrong_mulmod_bnp1(limb *rp, size_t n, const limb *up, size_t un, const limb *vp, size_t vn) {
    int status = REAL(mulmod_bnp1)(rp, n, up, un, vp, vn);
    rp[n] ^= is_all(up, un, ONES);
    return status;
}

int does_nothing(void) { return BIGMUL_OK; }

/* As a GMP, this library leaves the result of every other operation unwritten. */
const char *const __gmp_version = "idle";

long __gmpn_tdiv_qr(void) { return 1; }
long __gmpn_sqrtrem(void) { return 1; }
long __gmpn_get_str(void) { return 1; }
long __gmpn_set_str(void) { return 1; }
long __gmpz_powm(void) { return 1; }
