/* The library linked beside GMP, libm and another Rust library. Valid as C99 and as C++11. */
#include <assert.h>
#include <bigmul.h>
#include <errno.h>
#include <math.h>
#ifdef HAVE_GMP
#include <gmp.h>
#endif

#ifdef __cplusplus
extern "C"
#endif
    size_t neighbour_count_digits(unsigned long n);

int main(void) {
    bigmul_limb_t u[2] = {3, 5}, r[4];
    assert(bigmul_mul(r, u, 2, u, 2) == BIGMUL_OK);
    assert(r[0] == 9 && r[1] == 30 && r[2] == 25 && r[3] == 0);

#ifdef BESIDE_RUST
    assert(neighbour_count_digits(12345) == 5);
#else
    /* Any archive straight from rustc replaces sqrt with one that does not set errno. */
    volatile double minus_one = -1;
    errno = 0;
    assert(isnan(sqrt(minus_one)) && errno == EDOM);
#endif

#ifdef HAVE_GMP
    /* These compile only if the types are GMP's own. */
    mp_limb_t (*const products[])(mp_ptr, mp_srcptr, mp_size_t, mp_srcptr,
                                  mp_size_t) = {mpn_mul, bigmul_mpn_mul};
    void (*const squares[])(mp_ptr, mp_srcptr, mp_size_t) = {mpn_sqr, bigmul_mpn_sqr};
    for (int i = 0; i < 2; i++) {
        assert(products[i](r, u, 2, u + 1, 1) == 0 && r[0] == 15 && r[1] == 25);
        squares[i](r, u, 2);
        assert(r[1] == 30);
    }
#endif
    return 0;
}
