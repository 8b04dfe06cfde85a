/* Conversion to and from digits and text. Every expected value comes from the digits, by the
 * plainest arithmetic or by GMP. */
#include <stdio.h>

#include "harness.h"
#ifdef HAVE_GMP
#include <gmp.h>
#endif

typedef unsigned char byte;

static const char LETTERS[] = "0123456789abcdefghijklmnopqrstuvwxyz";
static const size_t UNSET = 0x5e7;

typedef struct {
    limb *p;
    size_t n;
} number;

static bool is_power_of_two(int base) {
    return (base & (base - 1)) == 0;
}

/* The digits that always fit in a limb. */
static size_t digits_in_a_limb(int base) {
    size_t count = 1;
    for (limb power = base; power <= LIMB_MAX / base; power *= base) count++;
    return count;
}

static number value_of(const byte *digits, size_t count, int base) {
    number u = {new_operand(count / 8 + 3, ZERO), 0};
#ifdef HAVE_GMP
    u.n = significant_limbs(u.p, mpn_set_str(u.p, digits, count, base));
#else
    for (size_t at = 0; at < count;) {
        limb weight = 1, chunk = 0;
        for (; at < count && weight <= LIMB_MAX / base; weight *= base)
            chunk = chunk * base + digits[at++];
        u.p[u.n] = reference_mul_1(u.p, u.p, u.n, weight);
        for (size_t i = 0; chunk != 0; i++) chunk = (u.p[i] += chunk) < chunk;
        u.n += u.p[u.n] != 0;
    }
#endif
    return u;
}

/* `size` bytes, which are a copy of `bytes` or else poison, against one of two fences. */
static void *against(fenced pages, bool at_end, const void *bytes, size_t size) {
    byte *place = at_end ? (byte *)pages.end - size : (byte *)pages.start;
    return bytes ? memcpy(place, bytes, size) : memset(place, (byte)POISON, size);
}

static bool is_poison(const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        if (((const byte *)bytes)[i] != (byte)POISON) return false;
    return true;
}

static fenced in, out;

static void map_pages(size_t bytes) {
    in = map_fenced(bytes), out = map_fenced(bytes);
    CHECK(in.start != NULL && out.start != NULL);
}

/* Reads a text into exactly the room that it needs, and into one limb less. */
static void check_reading(const char *text, size_t len, int base, number u, bool at_end) {
    size_t room, used = UNSET;
    text = against(in, at_end, text, len);
    CHECK_EQUAL(bigmul_from_text_size(&room, base, text, len), BIGMUL_OK);
    CHECK(MAX(u.n, 1) <= room && room <= u.n + 1);
    limb *rp = against(out, at_end, NULL, 8 * u.n);
    if (u.n > 0) {
        CHECK_EQUAL(bigmul_from_text(rp, u.n - 1, &used, base, text, len),
                    BIGMUL_ERROR_OUTPUT_TOO_SMALL);
        CHECK(used == UNSET && is_poison(rp, 8 * u.n));
    }
    CHECK_EQUAL(bigmul_from_text(rp, u.n, &used, base, text, len), BIGMUL_OK);
    CHECK(used == u.n && memcmp(rp, u.p, 8 * u.n) == 0);
}

static void check_writing(const char *text, size_t len, int base, number u, bool at_end) {
    size_t room;
    const limb *up = against(in, at_end, u.p, 8 * u.n);
    CHECK_EQUAL(bigmul_to_text_size(&room, base, up, u.n), BIGMUL_OK);
    CHECK(room == len + 1 || room == len + 2);
    char *written = against(out, at_end, NULL, len + 1);
    CHECK_EQUAL(bigmul_to_text(written, len, base, up, u.n), BIGMUL_ERROR_OUTPUT_TOO_SMALL);
    CHECK(is_poison(written, len + 1));
    CHECK_EQUAL(bigmul_to_text(written, len + 1, base, up, u.n), BIGMUL_OK);
    CHECK(memcmp(written, text, len) == 0 && written[len] == 0);
}

/* Every function, on digits without leading zeros. No buffer has a byte to spare. */
static void check_digits(const byte *digits, size_t count, int base) {
    note("%zu digits in base %d, starting with %d", count, base, digits[0]);
    number u = value_of(digits, count, base);
    bool at_end = random_word() % 4 != 0;

    limb *up = against(in, at_end, u.p, 8 * u.n);
    size_t size = bigmul_mpn_sizeinbase(up, u.n, base);
    CHECK(size == count || (size == count + 1 && !is_power_of_two(base)));
#ifdef HAVE_GMP
    CHECK_EQUAL(size, mpn_sizeinbase(up, u.n, base));
#endif
    byte *written = against(out, at_end, NULL, count);
    CHECK_EQUAL(bigmul_mpn_get_str(written, base, up, u.n), count);
    CHECK(memcmp(written, digits, count) == 0 && memcmp(up, u.p, 8 * u.n) == 0);

    limb *rp = against(out, at_end, NULL, 8 * u.n);
    CHECK_EQUAL(bigmul_mpn_set_str(rp, against(in, at_end, digits, count), count, base), u.n);
    CHECK(memcmp(rp, u.p, 8 * u.n) == 0);

    if (base <= 36) {
        char *text = malloc(count);
        for (size_t i = 0; i < count; i++) text[i] = LETTERS[digits[i]];
        check_writing(text, count, base, u, at_end);
        check_reading(text, count, base, u, at_end);
        free(text);
    }
    free(u.p);
}

typedef enum { ANY_DIGITS, RUNS, POWER, POWER_LESS_ONE, POWER_PLUS_ONE, PATTERNS } pattern;

static byte *new_digits(size_t count, int base, pattern p) {
    byte *digits = memset(malloc(count), p == POWER_LESS_ONE ? base - 1 : 0, count);
    for (size_t at = 0, len; p <= RUNS && at < count; at += len) {
        len = p == RUNS ? random_size(count - at) : 1;
        bool is_run = p == RUNS && random_word() % 4 != 0;
        memset(digits + at, is_run ? random_word() % 2 * (base - 1) : random_word() % base, len);
    }
    digits[0] = MAX(digits[0], 1);
    if (p == POWER_PLUS_ONE) digits[count - 1] = 1;
    return digits;
}

static void check_patterns(size_t count, int base) {
    for (pattern p = 0; p < PATTERNS; p++) {
        byte *digits = new_digits(count, base, p);
        check_digits(digits, count, base);
        free(digits);
    }
}

TEST(every_base) {
    map_pages(MIB);
    for (int base = 2; base <= 256; base++) {
        size_t step = digits_in_a_limb(base);
        check_digits((byte[]){0}, 1, base);
        for (size_t count = 1; count <= unless_quick(3, 1) * step + 2; count++)
            check_patterns(count, base);
        for (size_t n = 4; n <= unless_quick(256, 4); n *= 2)
            check_patterns(random_between(n * step, 2 * n * step), base);
    }
}

TEST(every_length_in_decimal) {
    map_pages(MIB);
    for (size_t count = 1; count <= unless_quick(1500, 100); count++) check_patterns(count, 10);
    for (size_t n = 1; n <= 300; n += unless_quick(1, 29))
        check_patterns(19 * n + random_between(0, 1), 10);
}

/* The digits above each boundary of a chunk end in any digit, a 0 or a 9, and all below are 0 or 9.
 */
TEST(runs_below_and_across_every_split) {
    map_pages(MIB);
    for (size_t n = 70; n <= unless_quick(450, 70); n += 380) {
        for (size_t below = 19; below < 19 * n; below += 19 * unless_quick(1, 7)) {
            for (int digit = 0; digit <= 9; digit += 9) {
                byte *digits = new_digits(19 * n, 10, ANY_DIGITS);
                size_t run = below + (random_word() % 2 ? random_size(19 * n - below) - 1 : 0);
                memset(digits + 19 * n - run, digit, run);
                check_digits(digits, 19 * n, 10);
                free(digits);
            }
        }
    }
}

HOST_TEST(long_numbers) {
    static const int bases[] = {10, 3, 24, 255, 8};
    map_pages(MIB);
    for (size_t i = 0; i < COUNT(bases); i++)
        check_patterns(random_between(10, 12) * unless_quick(1400, 140) *
                           digits_in_a_limb(bases[i]) / (i + 1),
                       bases[i]);
}

TEST(a_memory_limit_makes_it_leaner_and_then_refuses) {
    size_t n = unless_quick(10000, 2000), count = 19 * n, used = UNSET;
    byte *digits = new_digits(count, 10, ANY_DIGITS);
    map_pages(MIB);
    bigmul_set_memory_limit(8 * 8 * n);
    check_digits(digits, count, 10);

    bigmul_set_memory_limit(8 * n);
    char *text = memset(malloc(count + 1), '7', count + 1);
    limb *up = new_operand(n, RANDOM), *rp = against(out, true, NULL, 8 * n);
    CHECK_EQUAL(bigmul_from_text(rp, n, &used, 10, text, count), BIGMUL_ERROR_OUT_OF_MEMORY);
    CHECK(used == UNSET && is_poison(rp, 8 * n));
    char *written = against(out, true, NULL, 20 * n);
    CHECK_EQUAL(bigmul_to_text(written, 20 * n, 10, up, n), BIGMUL_ERROR_OUT_OF_MEMORY);
    CHECK(is_poison(written, 20 * n));

    /* These are found before any memory is asked for, and powers of two need none. */
    CHECK_EQUAL(bigmul_to_text(written, count, 10, up, n), BIGMUL_ERROR_OUTPUT_TOO_SMALL);
    CHECK_EQUAL(bigmul_from_text(rp, n / 2, &used, 10, text, count), BIGMUL_ERROR_OUTPUT_TOO_SMALL);
    CHECK_EQUAL(bigmul_to_text(written, 20 * n, 16, up, n), BIGMUL_OK);
    text[count] = '.';
    CHECK_EQUAL(bigmul_from_text(rp, n, &used, 10, text, count + 1), BIGMUL_ERROR_INVALID_TEXT);
    CHECK_EQUAL(used, count);
    free(digits), free(text), free(up);
}

TEST(zeros_on_top) {
    limb u[] = {255, 0, 0}, r[12];
    byte digits[200] = {0};
    char text[8];
    for (int base = 2; base <= 256; base++) {
        for (size_t count = 1; count <= 80; count++) {
            for (byte last = 0; last <= 1; last++) {
                /* As in GMP, a power of two also writes each limb that the digits fill. */
                size_t n = MAX(last, is_power_of_two(base) ? count * __builtin_ctz(base) / 64 : 0);
                digits[199] = last;
                fill_with(r, COUNT(r), POISON);
                CHECK_EQUAL(bigmul_mpn_set_str(r, digits + 200 - count, count, base), n);
                CHECK(r[n] == POISON &&
                      (n == 0 || (r[0] == last && is_filled_with(r + 1, n - 1, 0))));
#ifdef HAVE_GMP
                CHECK_EQUAL(mpn_set_str(r, digits + 200 - count, count, base), n);
#endif
            }
        }
    }
    CHECK_EQUAL(bigmul_mpn_sizeinbase(u, 3, 16), 2);
    CHECK_EQUAL(bigmul_mpn_get_str(digits, 100, u, 3), 2);
    CHECK(digits[0] == 2 && digits[1] == 55);
    CHECK_EQUAL(bigmul_to_text(text, 4, 10, u, 3), BIGMUL_OK);
    CHECK(strcmp(text, "255") == 0);
    CHECK_EQUAL(bigmul_to_text(text, SIZE_MAX, 10, u + 1, 2), BIGMUL_OK);
    CHECK(strcmp(text, "0") == 0);

    fill_with(r, COUNT(r), POISON);
    CHECK_EQUAL(bigmul_from_text(r, 11, NULL, 10, "0042", 4), BIGMUL_OK);
    CHECK(r[0] == 42 && is_filled_with(r + 1, 10, 0) && r[11] == POISON);
}

static const char *const SKIPPED[] = {
    " ", "\t", "_", "\n", "\r", "\r\n", "\v", "\f", "\\\n", "\\\r\n", "\\\r",
    /* A byte-order mark; no-break, figure, narrow and thin spaces; Unicode's line ends. */
    "\xef\xbb\xbf", "\xc2\xa0", "\xe2\x80\x87", "\xe2\x80\xaf", "\xe2\x80\x89", "\xc2\x85",
    "\xe2\x80\xa8", "\xe2\x80\xa9"};

TEST(signs_prefixes_and_letters) {
    static const struct {
        const char *text;
        int base;
        limb value;
    } cases[] = {{"+12", 10, 12},    {"010", 0, 10},
                 {"+0x1F", 0, 31},   {"0X1f", 16, 31},
                 {"0o17", 0, 15},    {"0O17", 8, 15},
                 {"0b101", 0, 5},    {"0B0101", 2, 5},
                 {"0b11", 16, 2833}, {"0x1", 36, 1189},
                 {"Zz", 36, 1295},   {"1e3", 16, 483},
                 {"0", 0, 0},        {"+000", 10, 0},
                 {"0x0", 0, 0},      {"18446744073709551615", 0, LIMB_MAX}};
    char text[64];
    map_pages(sizeof text);
    for (size_t i = 0; i < COUNT(cases); i++) {
        const char *plain = cases[i].text;
        number u = {(limb[]){cases[i].value}, cases[i].value != 0};
        note("%s", plain);
        check_reading(plain, strlen(plain), cases[i].base, u, true);
        for (size_t s = 0; s < COUNT(SKIPPED); s++) {
            for (int at = 0; at <= (int)strlen(plain); at++) {
                int len = sprintf(text, "%.*s%s%s", at, plain, SKIPPED[s], plain + at);
                check_reading(text, len, cases[i].base, u, true);
            }
        }
    }
}

static void check_in_groups(size_t count, int base, size_t width, pattern p) {
    size_t zeros = random_size(700) - 1, len = 0;
    byte *digits = new_digits(count, base, p);
    char *text = malloc(5 * (zeros + count));
    for (size_t at = 0; at < zeros + count; at++) {
        char letter = at < zeros ? '0' : LETTERS[digits[at - zeros]];
        text[len++] = letter >= 'a' && random_word() % 2 ? letter - 'a' + 'A' : letter;
        if (at % width == 0)
            len += sprintf(text + len, "%s", SKIPPED[random_word() % COUNT(SKIPPED)]);
    }
    number u = value_of(digits, count, base);
    note("%zu digits in base %d, in groups of %zu", count, base, width);
    check_reading(text, len, base, u, random_word() % 2);
    free(digits), free(text), free(u.p);
}

HOST_TEST(long_texts_in_groups_and_lines) {
    static const int bases[] = {10, 16, 8, 2, 36};
    static const size_t widths[] = {1, 3, 16, 68, 600};
    map_pages(2 * MIB);
    for (size_t w = 0; w < COUNT(widths); w++) {
        for (size_t i = 0; i < COUNT(bases) * unless_quick(8, 1); i++)
            check_in_groups(random_between(1, 5000), bases[i % COUNT(bases)], widths[w], i % 2);
        check_in_groups(unless_quick(330000, 9000), 10, widths[w], ANY_DIGITS);
    }
}

static void check_refusal(const char *text, size_t len, int base, size_t offset) {
    size_t used = UNSET, room = UNSET;
    limb *rp = against(out, true, NULL, 8 * 8);
    note("\"%.*s\" in base %d", (int)len, text, base);
    text = against(in, true, text, len);
    CHECK_EQUAL(bigmul_from_text(rp, 8, &used, base, text, len), BIGMUL_ERROR_INVALID_TEXT);
    CHECK_EQUAL(used, offset);
    CHECK_EQUAL(bigmul_from_text(rp, 0, NULL, base, text, len), BIGMUL_ERROR_INVALID_TEXT);
    CHECK(is_poison(rp, 8 * 8));
    CHECK_EQUAL(bigmul_from_text_size(&room, base, text, len), BIGMUL_OK);
    CHECK(1 <= room && room <= 8);
}

TEST(unreadable_text_is_refused_with_its_offset) {
    static const struct {
        const char *text;
        int base;
        size_t offset;
    } cases[] = {{"", 10, 0},
                 {" \n", 10, 2},
                 {"+", 0, 1},
                 {"_", 10, 1},
                 {"0x", 0, 2},
                 {"0x\n", 16, 3},
                 {"-1", 10, 0},
                 {" -0", 0, 1},
                 {"++1", 10, 1},
                 {"1+", 10, 1},
                 {"0+1", 10, 1},
                 {"0x+1", 0, 2},
                 {"1,000", 10, 1},
                 {"1.0", 10, 1},
                 {"1e6", 10, 1},
                 {"1'000", 0, 1},
                 {"12a", 0, 2},
                 {"0x10", 10, 1},
                 {"0x10", 8, 1},
                 {"0o7", 16, 1},
                 {"00x1", 0, 2},
                 {"0x0x1", 16, 3},
                 {"0b12", 0, 3},
                 {"0o8", 0, 2},
                 {"1\\", 10, 1},
                 {"1\\2", 10, 1},
                 {"1\\ \n2", 10, 1},
                 {"1\\\\\n2", 10, 1},
                 /* Half a character, Latin-1, UTF-16, a minus sign and a full-width digit. */
                 {"1\xe2\x80", 10, 1},
                 {"\xef\xbb", 10, 0},
                 {"1\xa0", 10, 1},
                 {"\xff\xfe"
                  "1",
                  10, 0},
                 {"\xe2\x88\x92"
                  "1",
                  10, 0},
                 {"\xef\xbb\xbf"
                  "1\xef\xbc\x91",
                  10, 4}};
    map_pages(64);
    for (size_t i = 0; i < COUNT(cases); i++)
        check_refusal(cases[i].text, strlen(cases[i].text), cases[i].base, cases[i].offset);
}

TEST(every_byte_in_every_base_is_a_digit_or_skipped_or_refused) {
    char text[50];
    map_pages(sizeof text);
    for (int base = 2; base <= 36; base++) {
        for (int c = 0; c < 256; c++) {
            size_t at = random_between(1, sizeof text - 2), used;
            limb r[8];
            memset(text, '1', sizeof text);
            text[at] = c;
            if (memchr(LETTERS, 'A' <= c && c <= 'Z' ? c - 'A' + 'a' : c, base) ||
                memchr(" \t\n\v\f\r_", c, 7))
                CHECK_EQUAL(bigmul_from_text(r, 8, &used, base, text, sizeof text), BIGMUL_OK);
            else
                check_refusal(text, sizeof text, base, at);
        }
    }
}

TEST(bad_arguments_are_refused) {
    static const int bases[] = {INT32_MIN, -10, 1, 37, 256, INT32_MAX};
    limb u[4] = {'1'}, r[2] = {POISON, POISON};
    size_t size = UNSET;
    char *text = (char *)r;
    for (size_t i = 0; i < COUNT(bases); i++) {
        int base = bases[i], invalid = BIGMUL_ERROR_INVALID_ARGUMENT;
        CHECK_EQUAL(bigmul_to_text(text, 16, base, u, 1), invalid);
        CHECK_EQUAL(bigmul_to_text_size(&size, base, u, 1), invalid);
        CHECK_EQUAL(bigmul_from_text(r, 2, &size, base, "0", 1), invalid);
        CHECK_EQUAL(bigmul_from_text_size(&size, base, "0", 1), invalid);
    }
    CHECK_EQUAL(bigmul_to_text(text, 16, 0, u, 1), BIGMUL_ERROR_INVALID_ARGUMENT);
    CHECK_EQUAL(bigmul_from_text((limb *)(text + 1), 1, &size, 10, "1", 1),
                BIGMUL_ERROR_INVALID_ARGUMENT);

    CHECK_EQUAL(bigmul_to_text(NULL, 16, 10, u, 1), BIGMUL_ERROR_NULL_POINTER);
    CHECK_EQUAL(bigmul_to_text(text, 16, 10, NULL, 1), BIGMUL_ERROR_NULL_POINTER);
    CHECK_EQUAL(bigmul_to_text_size(NULL, 10, u, 1), BIGMUL_ERROR_NULL_POINTER);
    CHECK_EQUAL(bigmul_from_text(NULL, 2, &size, 10, "1", 1), BIGMUL_ERROR_NULL_POINTER);
    CHECK_EQUAL(bigmul_from_text(r, 2, &size, 10, NULL, 1), BIGMUL_ERROR_NULL_POINTER);
    CHECK_EQUAL(bigmul_from_text_size(NULL, 10, "1", 1), BIGMUL_ERROR_NULL_POINTER);

    CHECK_EQUAL(bigmul_to_text(NULL, 0, 10, NULL, 0), BIGMUL_ERROR_OUTPUT_TOO_SMALL);
    CHECK_EQUAL(bigmul_to_text((char *)u + 31, 8, 10, u, 4), BIGMUL_ERROR_OVERLAP);
    CHECK_EQUAL(bigmul_from_text(u, 4, &size, 10, (char *)u, 1), BIGMUL_ERROR_OVERLAP);

    CHECK_EQUAL(bigmul_to_text(text, 16, 10, u, SIZE_MAX), BIGMUL_ERROR_TOO_LARGE);
    CHECK_EQUAL(bigmul_from_text(r, SIZE_MAX, &size, 10, "1", 1), BIGMUL_ERROR_TOO_LARGE);
    CHECK_EQUAL(bigmul_from_text(r, 2, &size, 10, "1", SIZE_MAX), BIGMUL_ERROR_TOO_LARGE);
    CHECK_EQUAL(bigmul_from_text_size(&size, 10, "1", SIZE_MAX / 2), BIGMUL_ERROR_TOO_LARGE);
    CHECK(size == UNSET && is_poison(r, sizeof r) && u[0] == '1' && is_filled_with(u + 1, 3, 0));
}
