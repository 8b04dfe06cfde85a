/* Prints pi by the Chudnovskys' series, summed by binary splitting. `make -s pi DIGITS=1000000`
 * builds and runs it. With -DUSE_GMP and -lgmp, the same program runs on GMP.
 *
 *     pi = 426880 sqrt(10005) / sum of (-1)^k a(k) p(1)...p(k) / (q(1)...q(k)), for k >= 0,
 *     a(k) = 13591409 + 545140134 k,  p(k) = (6k - 5)(2k - 1)(6k - 1),  q(k) = k^3 640320^3 / 24. */
#ifdef USE_GMP
#include <gmp.h>
#else
#include <bigmul_mpn.h>
#endif

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* Positive, with no zero limb on top. */
typedef struct { mp_limb_t *limbs; mp_size_t n; } number;

static void *allocate(size_t bytes) {
    void *memory = malloc(bytes);
    if (!memory) fputs("pi: out of memory\n", stderr), exit(1);
    return memory;
}

/* With two limbs to spare, for carries. */
static number room_for(mp_size_t n) { return (number){allocate((n + 2) * sizeof(mp_limb_t)), n}; }

static number trimmed(number x) {
    while (x.limbs[x.n - 1] == 0) x.n--;
    return x;
}

static number small(mp_limb_t value, mp_size_t room) {
    number x = room_for(room);
    x.limbs[0] = value, x.n = 1;
    return x;
}

static void scale(number *x, mp_limb_t factor) {
    x->limbs[x->n] = mpn_mul_1(x->limbs, x->limbs, x->n, factor);
    x->n += x->limbs[x->n] != 0;
}

static number times(number x, number y) {
    if (x.n < y.n) return times(y, x);
    number product = room_for(x.n + y.n);
    if (x.limbs == y.limbs) mpn_sqr(product.limbs, x.limbs, x.n);
    else mpn_mul(product.limbs, x.limbs, x.n, y.limbs, y.n);
    return trimmed(product);
}

/* x += y or x -= y, where y is the smaller. */
static void add(number *x, number y, int negate) {
    x->limbs[x->n] = (negate ? mpn_sub : mpn_add)(x->limbs, x->limbs, x->n, y.limbs, y.n);
    *x = trimmed((number){x->limbs, x->n + 1});
}

static number power_of_ten(long exponent) {
    if (exponent == 0) return small(1, 1);
    number root = power_of_ten(exponent / 2), power = times(root, root);
    if (exponent % 2) scale(&power, 10);
    free(root.limbs);
    return power;
}

/* For the terms from a to b - 1: the products of their p(k) and q(k), and q times the size of their
 * sum. The terms shrink, so that sum has the sign of the first. */
typedef struct { number p, q, t; } terms;

static terms sum_terms(mp_limb_t a, mp_limb_t b, int wants_p) {
    if (b - a == 1) {
        terms one = {small(a ? (6 * a - 5) * (2 * a - 1) : 1, 2), small(a ? a * a : 1, 3), {0}};
        if (a) scale(&one.p, 6 * a - 1), scale(&one.q, a), scale(&one.q, 10939058860032000);
        one.t = times(one.p, (number){&(mp_limb_t){13591409 + 545140134 * a}, 1});
        return one;
    }
    mp_limb_t middle = (a + b) / 2;
    terms left = sum_terms(a, middle, 1), right = sum_terms(middle, b, wants_p);
    terms all = {{0}, times(left.q, right.q), times(left.t, right.q)};
    if (wants_p) all.p = times(left.p, right.p);
    number rest = times(left.p, right.t);
    add(&all.t, rest, (middle - a) % 2);
    free(left.p.limbs), free(left.q.limbs), free(left.t.limbs), free(rest.limbs);
    free(right.p.limbs), free(right.q.limbs), free(right.t.limbs);
    return all;
}

/* Reports the time since the last call. */
static double lap(const char *phase) {
    static struct timespec last;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    double seconds = (now.tv_sec - last.tv_sec) + (now.tv_nsec - last.tv_nsec) / 1e9;
    if (phase) fprintf(stderr, "%-12s %8.3f s\n", phase, seconds);
    last = now;
    return seconds;
}

int main(int argc, char **argv) {
    char *end = "";
    double asked = argc == 2 ? strtod(argv[1], &end) : 0;
    if (*end || !(asked >= 1 && asked <= 1e10) || asked != (long)asked) {
        fputs("pi: DIGITS must be a whole number from 1 to 1e10, such as 1000000 or 1e6\n", stderr);
        return 2;
    }
    /* Rounding spoils only the last few of the 24 extra digits. A term gives over 14.18. */
    long wanted = asked, digits = wanted + 24;
    lap(NULL);
    terms sum = sum_terms(0, digits / 14.18 + 2, 0);
    double total = lap("series");

    number square = power_of_ten(2 * digits);
    scale(&square, 10005);
    number root = room_for((square.n + 1) / 2);
    mpn_sqrtrem(root.limbs, NULL, square.limbs, square.n);
    scale(&root, 426880);
    total += lap("square root");

    /* Only the ratio of q and t matters, and only to the root's precision. */
    mp_size_t drop = sum.q.n > root.n + 1 ? sum.q.n - root.n - 1 : 0;
    number top = times(root, (number){sum.q.limbs + drop, sum.q.n - drop});
    number pi = room_for(top.n - (sum.t.n - drop) + 1);
    mpn_tdiv_qr(pi.limbs, top.limbs, 0, top.limbs, top.n, sum.t.limbs + drop, sum.t.n - drop);
    total += lap("division");

    unsigned char *text = allocate(20 * pi.n + 1);
    mpn_get_str(text, 10, pi.limbs, trimmed(pi).n);
    while (*text == 0) text++;
    for (long i = 0; i <= wanted; i++) text[i] += '0';
    total += lap("to decimal");
    fprintf(stderr, "%-12s %8.3f s\n", "in all", total);

    printf("%c.", text[0]);
    fwrite(text + 1, 1, wanted, stdout);
    if (puts("") < 0 || fflush(stdout) != 0 || ferror(stdout)) return perror("pi"), 1;
}
