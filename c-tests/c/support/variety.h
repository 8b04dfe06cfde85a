/* Varied jobs for the operations beyond products. */
#ifndef VARIETY_H
#define VARIETY_H

#include "job.h"

natural odd_modulus(size_t n, kind);
/* k 2^exponent + c, or minus c. */
natural special_modulus(limb k, size_t exponent, bool minus, limb c);
/* One of those, of n limbs or one fewer, in n limbs. */
natural random_special_modulus(size_t n);

/* How many times shorter than a product an operation must be, to take about as long. */
size_t relative_cost(operation);

/* Draws a form and a base. */
void vary_call(job *);
/* Turns a modulus into k 2^n + 1 or k 2^n - 1, with a k of up to 15 bits. */
void make_weighted(job *);
/* Now and then turns a modulus into one of special form, or one with many factors of two. */
void vary_modulus(job *);

/* The second part of `tour`. */
void tour_beyond_products(void (*visit)(const job *));

#endif
