#include "job.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "family.h"

enum { MARGIN = 9 };

/* The bits below FORMS are the forms that an operation has beside the plain one. */
enum trait {
    TWO_OUTPUTS = 1 << REVERSED,
    EITHER_END = 1 << REVERSED,
    SECOND_OPTIONAL = 1 << FIRST_ALONE,
    FIRST_OPTIONAL = 1 << SECOND_ALONE,
    OVERLAPS = 1 << IN_PLACE,
    UNCHECKED = 1 << FORMS, /* it cannot report failure */
    EQUAL_LENGTHS = UNCHECKED << 1,
    U_NO_SHORTER = UNCHECKED << 2,
    U_ALONE = UNCHECKED << 3,
    TOP_NOT_ZERO = UNCHECKED << 4, /* of v, or of u if that is alone */
    HANDLE = UNCHECKED << 5,
};

static const struct {
    const char *name;
    const struct family *family;
    unsigned traits;
} operations[OPERATIONS] = {
    [MUL] = {"mul", &PRODUCT_JOBS, 0},
    [MUL_WITH] = {"mul_with", &PRODUCT_JOBS, 0},
    [MUL_WITH_CUTOFF] = {"mul_with_cutoff", &PRODUCT_JOBS, 0},
    [MUL_TOOM] = {"mul_toom", &PRODUCT_JOBS, 0},
    [MUL_PREPARED] = {"mul_prepared", &PRODUCT_JOBS, 0},
    [MUL_WINDOW] = {"mul_window", &PRODUCT_JOBS, 0},
    [MULMOD_BNM1] = {"mulmod_bnm1", &PRODUCT_JOBS, 0},
    [MULMOD_BNP1] = {"mulmod_bnp1", &PRODUCT_JOBS, 0},
    [POW] = {"pow", &PRODUCT_JOBS, 0},
    [MPN_MUL] = {"mpn_mul", &PRODUCT_JOBS, UNCHECKED},
    [MPN_MUL_N] = {"mpn_mul_n", &PRODUCT_JOBS, UNCHECKED | EQUAL_LENGTHS},
    [MPN_MULLO_N] = {"mpn_mullo_n", &PRODUCT_JOBS, UNCHECKED | EQUAL_LENGTHS},
    [MPN_MULHI_N] = {"mpn_mulhi_n", &PRODUCT_JOBS, UNCHECKED | EQUAL_LENGTHS},
    [MPN_SQR] = {"mpn_sqr", &PRODUCT_JOBS, UNCHECKED | EQUAL_LENGTHS},
    [DIVREM] = {"divrem", &DIVISION_JOBS, TWO_OUTPUTS | FIRST_OPTIONAL | SECOND_OPTIONAL},
    [MODULUS_DIVREM] = {"modulus_divrem", &DIVISION_JOBS,
                        TWO_OUTPUTS | FIRST_OPTIONAL | SECOND_OPTIONAL | HANDLE},
    [MPN_TDIV_QR] = {"mpn_tdiv_qr", &DIVISION_JOBS,
                     TWO_OUTPUTS | OVERLAPS | UNCHECKED | U_NO_SHORTER | TOP_NOT_ZERO},
    [SQRTREM] = {"sqrtrem", &ROOT_JOBS, TWO_OUTPUTS | SECOND_OPTIONAL | U_ALONE},
    [MPN_SQRTREM] = {"mpn_sqrtrem", &ROOT_JOBS,
                     TWO_OUTPUTS | SECOND_OPTIONAL | OVERLAPS | UNCHECKED | U_ALONE | TOP_NOT_ZERO},
    [TO_TEXT] = {"to_text", &WRITING_JOBS, U_ALONE},
    [MPN_GET_STR] = {"mpn_get_str", &WRITING_JOBS,
                     TWO_OUTPUTS | UNCHECKED | U_ALONE | TOP_NOT_ZERO},
    [FROM_TEXT] = {"from_text", &READING_JOBS, EITHER_END | U_ALONE},
    [MPN_SET_STR] = {"mpn_set_str", &READING_JOBS, EITHER_END | UNCHECKED | U_ALONE},
    [RESIDUES] = {"residue_*", &RESIDUE_JOBS, TWO_OUTPUTS | HANDLE},
    [MODULUS_MUL] = {"modulus_mul", &MODULAR_JOBS, OVERLAPS | U_NO_SHORTER | HANDLE},
    [MODULUS_POW] = {"modulus_pow", &MODULAR_JOBS, HANDLE},
    [POWM] = {"powm", &MODULAR_JOBS, 0},
    [DIVEXACT] = {"divexact", &EXACT_JOBS, 0},
    [MPN_DIVEXACT_1] = {"mpn_divexact_1", &EXACT_JOBS, OVERLAPS | UNCHECKED | TOP_NOT_ZERO},
    [GCD] = {"gcd", &GCD_JOBS, 0},
    [GCDEXT] = {"gcdext", &GCD_JOBS, TWO_OUTPUTS},
    [INVERT] = {"invert", &GCD_JOBS, TWO_OUTPUTS},
    [JACOBI] = {"jacobi", &GCD_JOBS, 0},
    [MPN_GCD] = {"mpn_gcd", &GCD_JOBS, OVERLAPS | UNCHECKED | U_NO_SHORTER | TOP_NOT_ZERO},
    [MPN_GCD_1] = {"mpn_gcd_1", &GCD_JOBS, UNCHECKED | TOP_NOT_ZERO},
    [MPN_GCDEXT] = {"mpn_gcdext", &GCD_JOBS,
                    TWO_OUTPUTS | UNCHECKED | U_NO_SHORTER | TOP_NOT_ZERO},
};

static bool has(operation op, unsigned trait) {
    return operations[op].traits & trait;
}

static const struct family *family_of(const job *j) {
    return operations[j->operation].family;
}

bool reports_failure(operation op) {
    return !has(op, UNCHECKED);
}

bool needs_equal_lengths(operation op) {
    return has(op, EQUAL_LENGTHS);
}

bool takes_handle(operation op) {
    return has(op, HANDLE);
}

bool has_form(operation op, form f) {
    return f == PLAIN || has(op, 1 << f);
}

size_t usual_partner(operation op, size_t un) {
    if (has(op, U_ALONE)) return 0;
    bool divides = operations[op].family == &DIVISION_JOBS || op == DIVEXACT;
    return divides || op == MODULUS_MUL ? (un + 1) / 2 : un;
}

size_t sufficient_memory(const job *j) {
    size_t limbs = j->operation < PRODUCTS ? j->un + j->vn : MAX(j->un, j->vn);
    return family_of(j)->sufficient_memory * limbs * sizeof(limb);
}

job job_on(operation op, limb *up, size_t un, limb *vp, size_t vn) {
    static limb short_exponent = 0x2d5b;
    return (job){
        .operation = op,
        .up = up,
        .un = un,
        .vp = op == MPN_SQR ? up : vp,
        .vn = has(op, U_ALONE) ? 0 : vn,
        .u_is = "given",
        .v_is = up == vp ? "the same" : "given",
        .ku = 5,
        .kv = 4,
        .prepared_for = un,
        .from = (un + vn) / 3,
        .count = (un + vn + 1) / 3,
        .modulus = MAX(MAX(un, vn), 1),
        .exponent = 3,
        .base = 10,
        .e = {&short_exponent, 1},
    };
}

static void mend_operands(job *j) {
    if (j->operation < PRODUCTS) return;
    bool alone = has(j->operation, U_ALONE);
    natural x = alone ? u_of(j) : v_of(j);
    if (has(j->operation, TOP_NOT_ZERO) && x.p[x.n - 1] == 0) x.p[x.n - 1] = 1;
    if (!alone && is_zero(x)) x.p[0] = 1;
    if (family_of(j)->mend) family_of(j)->mend(j);
}

job new_square_job(operation op, size_t n, kind k) {
    limb *up = new_operand(n, k);
    job j = job_on(op, up, n, up, n);
    j.u_is = kind_name(k);
    mend_operands(&j);
    return j;
}

job new_job(operation op, size_t un, size_t vn, kind u, kind v) {
    if (op == MPN_SQR || has(op, U_ALONE)) return new_square_job(op, un, u);
    if (has(op, U_NO_SHORTER) && un < vn) return new_job(op, vn, un, u, v);
    limb *up = new_operand(un, u), *vp = new_operand(vn, v);
    job j = job_on(op, up, un, vp, vn);
    j.u_is = kind_name(u);
    j.v_is = kind_name(v);
    mend_operands(&j);
    return j;
}

job new_usual_job(operation op, size_t un) {
    return new_job(op, un, usual_partner(op, un), RANDOM, RANDOM);
}

void free_job(job *j) {
    if (j->vp != j->up) free(j->vp);
    free(j->up);
}

static void note_job(const job *j) {
    static const char *const forms[FORMS] = {
        [PLAIN] = "",
        [REVERSED] = ", buffers reversed",
        [FIRST_ALONE] = ", first output alone",
        [SECOND_ALONE] = ", second output alone",
        [IN_PLACE] = ", in place",
    };
    const char *name = operations[j->operation].name;
    char detail[80] = "";
    if (family_of(j)->describe) family_of(j)->describe(j, detail, sizeof detail);
    if (has(j->operation, U_ALONE))
        note("bigmul_%s, %zu limbs (%s)%s%s", name, j->un, j->u_is, detail, forms[j->form]);
    else
        note("bigmul_%s, %zu limbs (%s) and %zu limbs (%s)%s%s", name, j->un, j->u_is, j->vn,
             j->v_is, detail, forms[j->form]);
}

size_t result_limbs(const job *j) {
    output_lengths n = family_of(j)->lengths(j);
    return n.first + n.second;
}

static outputs outputs_in(const job *j, limb *rp) {
    output_lengths n = family_of(j)->lengths(j);
    return j->form == REVERSED ? (outputs){rp + n.second, rp, n} : (outputs){rp, rp + n.first, n};
}

limb *arrange_result(const job *j, natural first, natural second) {
    limb *rp = new_limbs(result_limbs(j));
    outputs out = outputs_in(j, rp);
    if (out.n.first) memcpy(out.first, resized(first, out.n.first).p, out.n.first * sizeof *rp);
    /* An unchecked function tells whether the output that it leaves out is zero. */
    if (j->form == FIRST_ALONE) second = small_natural(!is_zero(second));
    if (out.n.second)
        memcpy(out.second, resized(second, out.n.second).p, out.n.second * sizeof *rp);
    return rp;
}

limb *expected_result(const job *j) {
    size_t mark = naturals_mark();
    limb *expected = family_of(j)->expect(j);
    free_naturals_since(mark);
    return expected;
}

static int run_with_handle(const job *j, limb *rp) {
    outputs out = outputs_in(j, rp);
    if (!takes_handle(j->operation) || j->handle) return family_of(j)->run(j, out);

    bigmul_modulus *handle = NULL;
    int status = bigmul_modulus_new(&handle, j->vp, j->vn);
    CHECK((status == BIGMUL_OK) == (handle != NULL));
    job prepared = *j;
    prepared.handle = handle;
    if (status == BIGMUL_OK) status = family_of(j)->run(&prepared, out);
    bigmul_modulus_free(handle);
    return status;
}

int run_job(const job *j, limb *rp) {
    note_job(j);
    CHECK(has_form(j->operation, j->form));
    errno = EDOM;
    int status = run_with_handle(j, rp);
    CHECK_EQUAL(errno, EDOM);
    return status;
}

void compare_result(const job *j, const limb *rp, const limb *expected) {
    for (size_t i = 0, rn = result_limbs(j); i < rn; i++) {
        if (rp[i] == expected[i]) continue;
        note_job(j);
        fail_at(__FILE__, __LINE__, "limb %zu of %zu is %#" PRIx64 ", not %#" PRIx64, i, rn, rp[i],
                expected[i]);
    }
}

limb *new_result(const job *j) {
    size_t n = result_limbs(j) + 2 * MARGIN;
    limb *block = new_limbs(n);
    fill_with(block, n, POISON);
    return block + MARGIN;
}

void free_result(const job *j, limb *rp) {
    CHECK_THAT(is_filled_with(rp - MARGIN, MARGIN, POISON), "a write before the result");
    CHECK_THAT(is_filled_with(rp + result_limbs(j), MARGIN, POISON), "a write after the result");
    free(rp - MARGIN);
}

bool check_job_or_refusal(const job *j, const limb *expected) {
    limb *rp = new_result(j);
    int status = run_job(j, rp);
    if (status == BIGMUL_OK) {
        compare_result(j, rp, expected);
    } else {
        CHECK_THAT(status == BIGMUL_ERROR_OUT_OF_MEMORY, "refused: %s",
                   bigmul_status_message(status));
        CHECK_THAT(is_filled_with(rp, result_limbs(j), POISON),
                   "a refused call wrote to its result");
    }
    free_result(j, rp);
    return status == BIGMUL_OK;
}

void check_job_against(const job *j, const limb *expected) {
    CHECK_THAT(check_job_or_refusal(j, expected), "refused for lack of memory");
}

void check_job(const job *j) {
    limb *expected = expected_result(j);
    check_job_against(j, expected);
    free(expected);
}

void check_and_free(job j) {
    check_job(&j);
    free_job(&j);
}

void check_every_form(job j, natural first, natural second) {
    for (j.form = PLAIN; j.form < FORMS; j.form++) {
        if (j.form == REVERSED || !has_form(j.operation, j.form)) continue;
        size_t mark = naturals_mark();
        limb *expected = arrange_result(&j, first, second);
        check_job_against(&j, expected);
        free(expected);
        free_naturals_since(mark);
    }
}
