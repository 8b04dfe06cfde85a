/* What gcds, cofactors and Jacobi symbols should be: from GMP where it is linked. Else they are the
 * library's own, accepted only if products and remainders bear them out. */
#ifndef REFERENCE_GCD_H
#define REFERENCE_GCD_H

#include "natural.h"

/* g is s u - t v, or t v - s u if `is_negative`. None has zeros on top. */
typedef struct {
    natural g, s, t;
    bool is_negative;
} bezout;

natural reference_gcd(natural u, natural v);
bezout reference_gcdext(natural u, natural v);
/* v is odd. */
int reference_jacobi(natural u, natural v);

/* Fails unless these are the gcd and the cofactors that GMP's manual defines. It takes only
 * products and remainders, and so is quicker than a reference. */
void check_bezout(bezout, natural u, natural v);

#endif
