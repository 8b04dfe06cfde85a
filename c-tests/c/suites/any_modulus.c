/* Products and powers modulo any number. wrap_around.c has those modulo B^n - 1 and B^n + 1. */
#include "harness.h"

/* A modulus with its handle. */
typedef struct {
    natural m;
    const char *is;
    bigmul_modulus *handle;
} prepared;

/* The handle must keep its own copy of the limbs. */
static prepared prepare(natural m, const char *is) {
    prepared p = {m, is, NULL};
    natural copy = resized(m, m.n);
    note("bigmul_modulus_new, %zu limbs (%s)", m.n, is);
    CHECK_EQUAL(bigmul_modulus_new(&p.handle, copy.p, m.n), BIGMUL_OK);
    fill_with(copy.p, m.n, POISON);
    return p;
}

static job job_modulo(const prepared *p, operation op, natural u) {
    job j = job_on(op, u.p, u.n, p->m.p, p->m.n);
    j.v_is = p->is;
    j.handle = p->handle;
    return j;
}

static void check_product(const prepared *p, natural u, natural v) {
    size_t n = p->m.n;
    natural both = resized(u, u.p == v.p ? n : 2 * n);
    memcpy(both.p + both.n - n, resized(v, n).p, n * sizeof(limb));
    check_every_form(job_modulo(p, MODULUS_MUL, both), reference_mod(product_of(u, v), p->m),
                     (natural){0});
}

static void check_power_is(const prepared *p, natural base, natural exponent, natural power) {
    for (operation op = MODULUS_POW; op <= POWM; op++) {
        job j = job_modulo(p, op, base);
        j.e = exponent;
        check_every_form(j, power, (natural){0});
    }
}

static void check_power(const prepared *p, natural base, natural exponent) {
    check_power_is(p, base, exponent, reference_powm(base, exponent, p->m));
}

static void check_division(const prepared *p, natural n) {
    natural r, q = reference_divrem(n, p->m, &r);
    check_every_form(job_modulo(p, MODULUS_DIVREM, n), q, r);
}

static natural random_exponent(size_t bits) {
    return shifted_down(new_natural((bits + 63) / 64, RANDOM), -bits % 64);
}

/* A few calls, with the operands that are largest before and after reduction. */
static void check_briefly(natural m, const char *is) {
    size_t mark = naturals_mark();
    prepared p = prepare(m, is);
    natural ones = new_natural(m.n, ALL_ONES), random = new_natural(m.n, RANDOM);
    natural minus_one = one_less(m);
    check_product(&p, ones, ones);
    check_product(&p, minus_one, minus_one);
    check_product(&p, random, new_natural(m.n, RANDOM));
    check_product(&p, m, random);
    natural base = random_word() % 2 ? random : small_natural(random_word() >> random_word() % 64);
    check_power(&p, base, random_exponent(m.n <= 20 ? 70 : m.n <= 200 ? 20 : 7));
    bigmul_modulus_free(p.handle);
    free_naturals_since(mark);
}

static void check_thoroughly(natural m, const char *is) {
    size_t mark = naturals_mark();
    prepared p = prepare(m, is);
    /* The first seven fit the modulus's limbs. */
    const natural bases[] = {
        new_natural(0, ZERO),
        small_natural(1),
        small_natural(2),
        one_less(m),
        m,
        new_natural(m.n, ALL_ONES),
        new_natural(m.n, RANDOM),
        small_natural(LIMB_MAX),
        one_more(m),
        resized(small_natural(3), m.n + 2),
        product_of(m, m),
        new_natural(3 * m.n + 1, RANDOM),
    };
    const natural exponents[] = {
        new_natural(0, ZERO),
        new_natural(2, ZERO),
        small_natural(1),
        small_natural(2),
        resized(small_natural(3), 3),
        small_natural(65537),
        new_natural(2, ALL_ONES),
        power_of_two(64),
        random_exponent(100),
    };
    size_t exponent_count = m.n <= 12 ? COUNT(exponents) : 6;
    for (size_t i = 0; i < COUNT(bases); i++) {
        for (size_t j = 0; j <= i && i < 8; j++) check_product(&p, bases[i], bases[j]);
        for (size_t j = 0; j < exponent_count; j++) check_power(&p, bases[i], exponents[j]);
        check_division(&p, bases[i]);
    }
    bigmul_modulus_free(p.handle);
    free_naturals_since(mark);
}

TEST(hard_bases_and_exponents) {
    static const limb small[] = {1, 2, 3, 4, 10, (limb)1 << 63, LIMB_MAX - 1, LIMB_MAX};
    for (size_t i = 0; i < COUNT(small); i++) {
        check_thoroughly(small_natural(small[i]), "one limb");
        if (i < 3) check_thoroughly(resized(small_natural(small[i]), 5), "padded");
    }
    for (size_t n = 1; n <= unless_quick(150, 2); n += n < 4 ? 1 : n) {
        natural odd = odd_modulus(n, RANDOM);
        check_thoroughly(odd, "odd");
        check_thoroughly(resized(odd, n + 2), "padded");
        check_thoroughly(one_less(odd), "even");
        check_thoroughly(product_of(odd, power_of_two(64 * n + 3)), "very even");
        check_thoroughly(new_natural(n, ALL_ONES), "all ones");
        check_thoroughly(power_of_two(64 * n), "B^n");
        check_thoroughly(power_of_two(64 * n - 5), "2^k");
        check_thoroughly(random_special_modulus(n), "k 2^n + c");
    }
}

TEST(every_small_length) {
    for (size_t n = 1; n <= unless_quick(140, 10); n++) {
        check_briefly(odd_modulus(n, RANDOM), "odd");
        kind k = random_kind();
        natural m = n % 2 ? odd_modulus(n, k) : new_natural(n, k);
        if (!is_zero(m)) check_briefly(m, kind_name(k));
    }
}

/* The largest and the smallest modulus of each bit length stand beside every boundary of digits,
 * whatever their width. A change in the middle keeps them from having a special form. */
TEST(every_bit_length) {
    for (size_t bits = 2; bits <= unless_quick(4400, 200);
         bits += bits < unless_quick(1100, 0) ? 1 : 7) {
        size_t mark = naturals_mark();
        natural power = power_of_two(bits), middle = power_of_two(bits / 2);
        check_briefly(one_less(difference_of(power, middle)), "just below 2^k");
        if (bits % 3 == 0) check_briefly(one_more(sum_of(power, middle)), "just above 2^k");
        free_naturals_since(mark);
    }
}

TEST(growing_lengths) {
    for (size_t n = 141; n <= unless_quick(4000, 300); n += n / unless_quick(n < 700 ? 10 : 2, 1)) {
        check_briefly(odd_modulus(n, random_word() % 2 ? RANDOM : LONG_RUNS), "odd");
        if (n % 2) check_briefly(new_natural(n, n % 4 == 1 ? RANDOM : LOW_HALF_ZERO), "maybe even");
    }
}

TEST(every_share_of_twos) {
    for (size_t n = 1; n <= unless_quick(30, 1); n *= 5)
        for (size_t twos = 1; twos <= 200 * n; twos += twos < unless_quick(130, 0) ? n : twos)
            check_briefly(product_of(odd_modulus(n, RANDOM), power_of_two(twos)), "odd times 2^k");
}

TEST(special_forms) {
    static const limb coefficients[] = {1, 2, 3, 0xffffffff, (limb)1 << 63, LIMB_MAX};
    static const size_t exponents[] = {64, 65, 127, 128, 191, 192, 255, 521, 640, 1279, 4423};
    for (size_t e = 0; e < COUNT(exponents); e += unless_quick(1, 4))
        for (size_t k = 0; k < COUNT(coefficients); k += unless_quick(1, 5))
            for (size_t c = 0; c < 2 * COUNT(coefficients); c += unless_quick(1, 5))
                check_briefly(
                    special_modulus(coefficients[k], exponents[e], c % 2, coefficients[c / 2]),
                    "k 2^n + c");
    for (size_t n = 1; n <= unless_quick(3000, 100); n += 1 + n / unless_quick(6, 1)) {
        check_briefly(random_special_modulus(n), "k 2^n + c");
        check_briefly(special_modulus(1, 64 * n - n % 64, n % 2, 1), "2^n + 1 or 2^n - 1");
    }
}

/* A small base is scaled by, and a long one has a table. B^n + 1 also has the residue B^n. */
TEST(weighted_and_wrapping_powers) {
    static const limb coefficients[] = {1, 1, 3, 1023};
    for (size_t n = 2560; n <= unless_quick(100000, 21000); n *= 2) {
        for (size_t i = 0; i < unless_quick(2 * COUNT(coefficients), 4); i++) {
            size_t mark = naturals_mark();
            size_t wrapping = (i % 2 ? bigmul_mulmod_bnm1_next_size
                                     : bigmul_mulmod_bnp1_next_size)(n / 64);
            natural m =
                special_modulus(coefficients[i / 2], i < 2 ? 64 * wrapping : n + 37, i % 2, 1);
            prepared p = prepare(m, "k 2^n + 1 or k 2^n - 1");
            natural random = new_natural(m.n, RANDOM), minus_one = one_less(m);
            check_product(&p, random, reference_mod(random, m));
            check_product(&p, minus_one, minus_one);
            check_power(&p, i % 3 ? random : small_natural(random_size(1 << 24)),
                        random_exponent(30));
            check_power(&p, i % 3 ? minus_one : random, small_natural(n < 20000 ? 0x2d5b : 5));
            bigmul_modulus_free(p.handle);
            free_naturals_since(mark);
        }
    }
}

/* A reduction that stops at the modulus itself shows only where the result is 0. */
TEST(results_that_are_zero) {
    for (size_t n = 1; n <= unless_quick(600, 10); n += 1 + n / 3) {
        for (int twos = 0; twos < 2; twos++) {
            natural u = odd_modulus(n, RANDOM), v = odd_modulus(n + n % 2, RANDOM);
            u.p[0] <<= twos;
            prepared product = prepare(product_of(u, v), "u v");
            prepared cube = prepare(product_of(u, product_of(u, u)), "u^3");
            check_product(&product, u, v);
            check_power_is(&cube, u, small_natural(3), (natural){0});
            check_power_is(&cube, u, small_natural(n < 100 ? 65537 : 11), (natural){0});
            bigmul_modulus_free(product.handle);
            bigmul_modulus_free(cube.handle);
        }
    }
}

/* The width of a window depends on the exponent's length, and each window on its bits. */
TEST(exponents_of_each_kind_and_length) {
    for (size_t n = 1; n <= unless_quick(20, 1); n = 4 * n + 1) {
        prepared odd = prepare(odd_modulus(n, RANDOM), "odd");
        prepared even = prepare(product_of(odd.m, power_of_two(70)), "even");
        for (limb e = 0; e < unless_quick(130, 20); e++)
            check_power(e % 3 ? &odd : &even, new_natural(n, RANDOM), small_natural(e));
        for (size_t en = 1; en <= unless_quick(300 / n, 3); en *= 3)
            for (kind k = 0; k < KINDS; k++)
                check_power(k % 3 ? &odd : &even, new_natural(k % 2 ? n : 1, RANDOM),
                            new_natural(en, k));
    }
}

static natural from_decimal(const char *text) {
    natural x = {0};
    for (; *text; text++) x = sum_of(product_of(x, small_natural(10)), small_natural(*text - '0'));
    return x;
}

static natural power_modulo(natural base, natural exponent, natural m) {
    natural power = new_natural(m.n, RANDOM);
    CHECK_EQUAL(bigmul_powm(power.p, base.p, base.n, exponent.p, exponent.n, m.p, m.n), BIGMUL_OK);
    return power;
}

static bool passes_fermats_test(natural m, natural base) {
    return compare_naturals(power_modulo(base, one_less(m), m), small_natural(1)) == 0;
}

TEST(fermats_test_on_the_factors_of_rsa_250) {
    natural p = from_decimal("641352894770715802787901901705773890848250147429434472081168596"
                             "32024532344630238623598752668347708737661925585694639798853367");
    natural q = from_decimal("333720275949781565562260106053551142279407603447675546667845209"
                             "87023841729210037080257448673296881877565718986258036932062711");
    natural n = from_decimal("214032465024074496126442307283933356300861471514475501779775492"
                             "088141802344714013664334551909580467961099285187247091458768739"
                             "626192155736304745477052080511905649310668769159001975940569345"
                             "7452230589325976697471681738069364894699871578494975937497937");
    CHECK(compare_naturals(product_of(p, q), n) == 0);
    const natural bases[] = {small_natural(2), small_natural(3), new_natural(6, RANDOM)};
    for (size_t i = 0; i < COUNT(bases); i++) {
        CHECK(passes_fermats_test(p, bases[i]) && passes_fermats_test(q, bases[i]));
        CHECK(!passes_fermats_test(n, bases[i]));
        natural order = product_of(one_less(p), one_less(q));
        CHECK(compare_naturals(power_modulo(bases[i], order, n), small_natural(1)) == 0);
    }
}

/* F_k = 2^2^k + 1 is prime just if 3^((F_k - 1) / 2) = -1. Any wrong result would say "composite"
 * too, so each residue's lowest limb is checked. They were found with Python's pow. */
TEST(pepins_test_on_fermat_numbers) {
    static const limb lowest_limbs[] = {0x10000,
                                        0x9d894f,
                                        0xa497f7120f395e35,
                                        0x95984e80e902c504,
                                        0x6507e50ac84d66b3,
                                        0xb8e74a7493eecd76,
                                        0xe035dd28798e8098,
                                        0x38ad5bcf85a1dd28,
                                        0x6c3171f0746a313,
                                        0xd79356ec3b040b5e};
    for (size_t k = 4; k <= unless_quick(13, 10); k++) {
        note("F_%zu", k);
        natural minus_one = power_of_two((size_t)1 << k);
        natural residue =
            power_modulo(small_natural(3), shifted_down(minus_one, 1), one_more(minus_one));
        CHECK_EQUAL(compare_naturals(residue, minus_one) == 0, k == 4);
        CHECK_EQUAL(residue.p[0], lowest_limbs[k - 4]);
    }
}

static prepared shared;

static void use_shared_modulus(unsigned index) {
    for (int round = 0; round < 2; round++) {
        natural x = new_natural(shared.m.n, RANDOM);
        x.p[0] += index;
        check_product(&shared, x, new_natural(x.n, RANDOM));
        check_power(&shared, x, small_natural(11));
        check_division(&shared, new_natural(2 * x.n, RANDOM));
        if (index == 0) bigmul_release_memory();
    }
}

TEST(threads_share_one_modulus_and_it_outlives_the_caches) {
    for (size_t n = unless_quick(1500, 100); n > 0; n /= 7) {
        shared = prepare(odd_modulus(n, RANDOM), "odd");
        bigmul_release_memory();
        run_together(4, use_shared_modulus);
        bigmul_modulus_free(shared.handle);
    }
}
