/* Conversions to and from decimal. The result's first limb holds the length of what was made. */
#include "operation.h"

#include <string.h>

static const double DIGITS_PER_LIMB = 19.265919722494796;

/* The most that always fit the limbs. */
static size_t digit_count(struct shape shape) {
    return (size_t)((double)shape.un * DIGITS_PER_LIMB);
}

/* The mpn functions count digits from 0, and the checked ones from '0'. */
static limb digits_residue(const unsigned char *digits, size_t count, limb prime) {
    unsigned char zero = digits[0] >= '0' ? '0' : 0;
    limb remainder = 0;
    for (size_t i = 0; i < count;) {
        limb chunk = 0, weight = 1;
        for (int taken = 0; taken < 19 && i < count; taken++, i++, weight *= 10) {
            if (digits[i] < zero || digits[i] > zero + 9) return prime; /* no residue equals it */
            chunk = 10 * chunk + (limb)(digits[i] - zero);
        }
        remainder = (limb)(((unsigned __int128)remainder * weight + chunk) % prime);
    }
    return remainder;
}

/* mpn_get_str destroys its input, so the result has room for a copy below the digits. */
static unsigned char *written_digits(const struct operands *x) {
    return (unsigned char *)(x->result + 2 + x->shape.un);
}

static size_t room_for_digits(struct shape shape) { return 20 * shape.un + 8; }

static void prepare_number(struct operands *x) {
    x->u = random_limbs(x->shape.un, 1);
    x->result_limbs = 2 + x->shape.un + room_for_digits(x->shape) / sizeof(limb) + 1;
}

static bool are_digits_right(const struct operands *x, limb prime) {
    size_t count = x->result[0];
    return count <= room_for_digits(x->shape) &&
           digits_residue(written_digits(x), count, prime) == residue(x->u, x->shape.un, prime);
}

static int run_get_str(const struct job *job, const struct operands *x, size_t calls) {
    __typeof__(bigmul_mpn_get_str) *get_str = job->function;
    while (calls--) {
        limb *copy = memcpy(x->result + 1, x->u, x->shape.un * sizeof(limb));
        x->result[0] = get_str(written_digits(x), 10, copy, (bigmul_size_t)x->shape.un);
    }
    return BIGMUL_OK;
}

static int run_to_text(const struct job *job, const struct operands *x, size_t calls) {
    __typeof__(bigmul_to_text) *to_text = job->function;
    char *text = (char *)written_digits(x);
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK)
        status = to_text(text, room_for_digits(x->shape), 10, x->u, x->shape.un);
    if (status == BIGMUL_OK) x->result[0] = strlen(text);
    return status;
}

/* The digits as values, and after them as text. */
static void prepare_digits(struct operands *x) {
    size_t count = digit_count(x->shape);
    x->digits = resize(NULL, count, 2);
    x->u = random_limbs(count / 8 + 1, 1);
    for (size_t i = 0; i < count; i++) {
        x->digits[i] = i == 0 ? 7 : ((unsigned char *)x->u)[i] % 10;
        x->digits[count + i] = '0' + x->digits[i];
    }
    x->result_limbs = 1 + x->shape.un + 2;
}

static bool is_number_right(const struct operands *x, limb prime) {
    size_t count = x->result[0];
    return count < x->result_limbs && residue(x->result + 1, count, prime) ==
                                          digits_residue(x->digits, digit_count(x->shape), prime);
}

static int run_set_str(const struct job *job, const struct operands *x, size_t calls) {
    __typeof__(bigmul_mpn_set_str) *set_str = job->function;
    size_t count = digit_count(x->shape);
    while (calls--) x->result[0] = (limb)set_str(x->result + 1, x->digits, count, 10);
    return BIGMUL_OK;
}

static int run_from_text(const struct job *job, const struct operands *x, size_t calls) {
    __typeof__(bigmul_from_text) *from_text = job->function;
    size_t count = digit_count(x->shape), used = 0;
    const char *text = (const char *)x->digits + count;
    int status = BIGMUL_OK;
    while (calls-- && status == BIGMUL_OK)
        status = from_text(x->result + 1, x->result_limbs - 1, &used, 10, text, count);
    x->result[0] = used;
    return status;
}

const struct operation TO_DECIMAL = {
    .name = "to-decimal",
    .summary = "N limbs to decimal digits",
    .table_shapes = "30 100 1000 1e4 1e5 1e6",
    .long_shapes = "1e5 1e6",
    .input_limbs = longer_length,
    .unit_limbs = longer_length,
    .prepare = prepare_number,
    .is_right = are_digits_right,
    .bigmul = {"bigmul_mpn_get_str", run_get_str},
    .checked = {"bigmul_to_text", run_to_text},
    .gmp = {"__gmpn_get_str", run_get_str},
};

const struct operation FROM_DECIMAL = {
    .name = "from-decimal",
    .summary = "decimal digits to N limbs",
    .table_shapes = "30 100 1000 1e4 1e5 1e6",
    .long_shapes = "1e5 1e6",
    .input_limbs = longer_length,
    .unit_limbs = longer_length,
    .prepare = prepare_digits,
    .is_right = is_number_right,
    .bigmul = {"bigmul_mpn_set_str", run_set_str},
    .checked = {"bigmul_from_text", run_from_text},
    .gmp = {"__gmpn_set_str", run_set_str},
};
