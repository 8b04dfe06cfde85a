/* Conversions to and from decimal. As in the mpn functions, digits are values, not characters. */
#include "library.h"
#include "operation.h"

#include <stdlib.h>
#include <string.h>

static const double DIGITS_PER_LIMB = 19.265919722494796;

/* The most that always fit the limbs. */
static size_t digit_count(struct shape shape) {
    return (size_t)((double)shape.un * DIGITS_PER_LIMB);
}

/* The largest number has one more, and mpn_get_str may use a byte beyond those. */
static size_t room_for_digits(struct shape shape) { return digit_count(shape) + 2; }

static limb digits_residue(const unsigned char *digits, size_t count, limb prime) {
    limb remainder = 0;
    for (size_t i = 0; i < count;) {
        limb chunk = 0, weight = 1;
        for (int taken = 0; taken < 19 && i < count; taken++, i++, weight *= 10) {
            if (digits[i] > 9) return prime; /* no residue equals it */
            chunk = 10 * chunk + digits[i];
        }
        remainder = (limb)(((unsigned __int128)remainder * weight + chunk) % prime);
    }
    return remainder;
}

/* A 9 for each bit of that kind of operand that is set, and a 0 for each other. */
static void fill_nines(struct operands *x, int pattern, int unused) {
    (void)unused;
    size_t count = digit_count(x->shape), limbs = (count + 63) / 64;
    limb *bits = resize(NULL, limbs, sizeof(limb));
    fill_kind(bits, limbs, pattern);
    for (size_t i = 0; i < count; i++)
        x->digits[count - 1 - i] = bits[i / 64] >> i % 64 & 1 ? 9 : 0;
    free(bits);
}

static void fill_nines_to_top(struct operands *x, int pattern, int unused) {
    fill_nines(x, pattern, unused);
    if (!x->digits[0]) x->digits[0] = 1;
}

/* mpn_get_str destroys its input, so it gets a copy. */
static void prepare_number(struct operands *x) {
    x->u = add_input(x, "operand", x->shape.un, 1);
    x->scratch = add_buffer(x, (struct buffer){"operand", SCRATCH, .count = x->shape.un + 1});
    x->digits = add_buffer(x, (struct buffer){"text", OUTPUT, .holds_digits = true,
                                              .count = room_for_digits(x->shape), .spare = 1});
}

static void fill_number(struct operands *x, int operand, int unused) {
    (void)unused;
    fill_kind_to_top(x->u, x->shape.un, operand);
}

static void fill_number_of_nines(struct operands *x, int pattern, int unused) {
    fill_nines_to_top(x, pattern, unused);
    BIGMUL(bigmul_mpn_set_str)(x->scratch, x->digits, digit_count(x->shape), 10);
    memcpy(x->u, x->scratch, x->shape.un * sizeof(limb));
}

static const struct recipe NUMBER_RECIPES[] = {
    {"operand", NULL, NULL, fill_number},
    {"pattern of nines", NULL, NULL, fill_number_of_nines},
    {0},
};

static bool are_digits_right(const struct operands *x, limb prime) {
    return x->length <= room_for_digits(x->shape) &&
           digits_residue(x->digits, x->length, prime) == residue(x->u, x->shape.un, prime);
}

static int run_get_str(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_mpn_get_str) *get_str = job->function;
    while (calls--) {
        memcpy(x->scratch, x->u, x->shape.un * sizeof(limb));
        x->length = get_str(x->digits, 10, x->scratch, (bigmul_size_t)x->shape.un);
    }
    return BIGMUL_OK;
}

/* mpn_get_str may write leading zeros. */
static void tidy_digits(struct operands *x) {
    size_t zeros = 0, room = room_for_digits(x->shape);
    if (x->length > room) return;
    while (zeros < x->length && !x->digits[zeros]) zeros++;
    x->length -= zeros;
    memmove(x->digits, x->digits + zeros, x->length);
    memset(x->digits + x->length, 0, room - x->length);
}

static int run_to_text(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_to_text) *to_text = job->function;
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK)
        status = to_text((char *)x->digits, room_for_digits(x->shape) + 1, 10, x->u, x->shape.un);
    return status;
}

static void tidy_text(struct operands *x) {
    x->length = strnlen((char *)x->digits, room_for_digits(x->shape));
    for (size_t i = 0; i < x->length; i++) x->digits[i] -= '0';
    tidy_digits(x);
}

/* On the heap, the same digits follow as characters. */
static void prepare_digits(struct operands *x) {
    size_t count = digit_count(x->shape);
    x->digits = add_buffer(
        x, (struct buffer){"text", INPUT, .holds_digits = true, .count = count, .spare = count});
    limb random = 0;
    for (size_t i = 0; i < count; i++, random /= 10) {
        if (i % 16 == 0) fill_random(&random, 1, i);
        x->digits[i] = i == 0 ? 7 : random % 10;
        if (x->placement == ON_HEAP) x->digits[count + i] = '0' + x->digits[i];
    }
    x->result = add_output(x, "number", x->shape.un + 1);
}

/* The top limb loses four bits, so that the digits suffice. */
static void fill_digits_of(struct operands *x, int number, int unused) {
    (void)unused;
    size_t n = x->shape.un, count = digit_count(x->shape);
    unsigned char *digits = resize(NULL, room_for_digits(x->shape), 1);
    fill_kind(x->result, n, number);
    x->result[n - 1] >>= 4;
    size_t length = BIGMUL(bigmul_mpn_get_str)(digits, 10, x->result, (bigmul_size_t)n);
    memset(x->digits, 0, count - length);
    memcpy(x->digits + count - length, digits, length);
    free(digits);
}

static const struct recipe DIGIT_RECIPES[] = {
    {"number", NULL, NULL, fill_digits_of},
    {"pattern of nines", NULL, NULL, fill_nines_to_top},
    {"pattern of nines", NULL, "leading zeros kept", fill_nines},
    {0},
};

static bool is_number_right(const struct operands *x, limb prime) {
    return x->length <= x->shape.un && x->length == significant_limbs(x->result, x->length) &&
           residue(x->result, x->length, prime) ==
               digits_residue(x->digits, digit_count(x->shape), prime);
}

static int run_set_str(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_mpn_set_str) *set_str = job->function;
    size_t count = digit_count(x->shape);
    while (calls--) x->length = (size_t)set_str(x->result, x->digits, count, 10);
    return BIGMUL_OK;
}

/* After leading zeros, mpn_set_str may count zero limbs on top. */
static void tidy_number(struct operands *x) {
    size_t room = x->shape.un + 1;
    if (!x->digits[0] && x->length <= room) x->length = significant_limbs(x->result, x->length);
    zero_from(x->result, x->length, room);
}

static int run_from_text(const struct job *job, struct operands *x, size_t calls) {
    __typeof__(bigmul_from_text) *from_text = job->function;
    size_t count = digit_count(x->shape);
    const char *text = (const char *)x->digits + count;
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK)
        status = from_text(x->result, x->shape.un + 1, &x->length, 10, text, count);
    return status;
}

static const struct signature GET_STR = {"get_str", .run = run_get_str, .tidy = tidy_digits};
static const struct signature TO_TEXT = {.run = run_to_text, .tidy = tidy_text};
static const struct signature SET_STR = {"set_str", .run = run_set_str, .tidy = tidy_number};
static const struct signature FROM_TEXT = {.run = run_from_text};

#define TEXT_FIELDS                                                                          \
    .table_shapes = "30 100 1000 1e4 1e5 1e6", .long_shapes = "1e5 1e6",                     \
    .check_shapes = "1..64+1 70..3000:1.3", .input_limbs = longer_length,                    \
    .unit_limbs = longer_length

const struct operation TO_DECIMAL = {
    .name = "to-decimal",
    .summary = "N limbs to decimal digits",
    TEXT_FIELDS,
    .prepare = prepare_number,
    .recipes = NUMBER_RECIPES,
    .is_right = are_digits_right,
    .bigmul = {"bigmul_mpn_get_str", &GET_STR},
    .checked = {"bigmul_to_text", &TO_TEXT},
    .gmp = {"__gmpn_get_str", &GET_STR},
    .peer_signatures = {&GET_STR},
};

const struct operation FROM_DECIMAL = {
    .name = "from-decimal",
    .summary = "decimal digits to N limbs",
    TEXT_FIELDS,
    .prepare = prepare_digits,
    .recipes = DIGIT_RECIPES,
    .is_right = is_number_right,
    .bigmul = {"bigmul_mpn_set_str", &SET_STR},
    .checked = {"bigmul_from_text", &FROM_TEXT},
    .gmp = {"__gmpn_set_str", &SET_STR},
    .peer_signatures = {&SET_STR},
};
