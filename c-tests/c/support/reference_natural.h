/* What quotients, roots, modular powers and digits should be: from GMP where it is linked. Else
 * they are the library's own, accepted only if products prove them right. */
#ifndef REFERENCE_NATURAL_H
#define REFERENCE_NATURAL_H

#include "natural.h"

/* Each returns its main result, and stores the remainder. */
natural reference_divrem(natural n, natural d, natural *remainder);
natural reference_sqrtrem(natural n, natural *remainder);

natural reference_mod(natural n, natural modulus);
natural reference_powm(natural base, natural exponent, natural modulus);

/* Digits are values below the base, the most significant first. */
natural reference_from_digits(const unsigned char *digits, size_t count, int base);
/* Writes no leading zeros, but one digit for zero, and returns the count. `digits` has the room
 * that mpn_get_str asks for. */
size_t reference_to_digits(unsigned char *digits, natural x, int base);

#endif
