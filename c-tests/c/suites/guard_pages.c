/* Read-only inputs, and all three buffers against pages that fault. */
#include "harness.h"

enum { LONGEST = 20000, LIMBS_PER_VECTOR = 8 };
static fenced u_area, v_area, r_area;

static void map_areas(void) {
    u_area = read_only_operand(LONGEST, RANDOM);
    v_area = read_only_operand(LONGEST, RANDOM);
    r_area = map_fenced(4 * LONGEST * sizeof(limb));
    CHECK(r_area.start != NULL);
}

static limb *place(fenced area, size_t n, bool at_end) {
    return at_end ? area.end - n : area.start;
}

static void check_at(const job *j, limb *rp, const limb *expected) {
    size_t rn = result_limbs(j);
    size_t before = MIN(rp - r_area.start, LIMBS_PER_VECTOR),
           after = MIN(r_area.end - rp - rn, LIMBS_PER_VECTOR);
    fill_with(rp - before, before + rn + after, POISON);
    CHECK_EQUAL(run_job(j, rp), BIGMUL_OK);
    compare_result(j, rp, expected);
    CHECK(is_filled_with(rp - before, before, POISON) && is_filled_with(rp + rn, after, POISON));
}

/* A vn of 0 asks for a square. */
static void check_at_both_fences(operation op, size_t un, size_t vn) {
    for (int at_end = 0; at_end < 2; at_end++) {
        limb *up = place(u_area, un, at_end);
        job j = vn ? job_on(op, up, un, place(v_area, vn, at_end), vn) : job_on(op, up, un, up, un);
        limb *expected = expected_result(&j), *rp = place(r_area, result_limbs(&j), at_end);
        if (op != MUL_WITH) check_at(&j, rp, expected);
        for (; op == MUL_WITH && bigmul_algorithm_name(j.algorithm); j.algorithm++)
            if (takes_case(j.algorithm, j.un, j.vn)) check_at(&j, rp, expected);
        free(expected);
    }
}

TEST(mpn_mul_on_every_shape_to_64_by_64) {
    map_areas();
    for (size_t un = 1; un <= unless_quick(64, 32); un++)
        for (size_t vn = 0; vn <= unless_quick(64, 32); vn++) check_at_both_fences(MPN_MUL, un, vn);
}

TEST(every_algorithm_on_every_shape_to_64_by_64) {
    map_areas();
    for (size_t un = 1; un <= unless_quick(64, 10); un++)
        for (size_t vn = 0; vn <= unless_quick(64, 10); vn++)
            check_at_both_fences(MUL_WITH, un, vn);
}

/* Each operand and each output meets both fences, in one form or another. */
static void check_beyond_products(operation op, size_t un, size_t vn) {
    for (int at_end = 0; at_end < 2; at_end++) {
        job j = job_on(op, place(u_area, un, at_end), un, place(v_area, vn, at_end), vn);
        vary_call(&j);
        if (vn <= 12) j.e = (natural){place(u_area, 2, at_end), 2};
        limb *expected = expected_result(&j);
        check_at(&j, place(r_area, result_limbs(&j), at_end), expected);
        free(expected);
    }
}

static void check_every_operation(size_t n) {
    for (operation op = PRODUCTS; op < OPERATIONS; op++) {
        /* The costly ones take a sample of the longer lengths. */
        size_t cost = relative_cost(op);
        if (n * cost > 40000 || (n * cost > 2400 && n <= 300 && random_word() % 8)) continue;
        size_t vn = usual_partner(op, n);
        check_beyond_products(op, n, vn);
        if (vn > 0) check_beyond_products(op, n, random_size(n));
    }
    for (operation op = 0; op < PRODUCTS; op++) {
        if (op == MUL_WITH_CUTOFF) continue; /* MUL_WITH stands for it */
        if (op != MPN_SQR) check_at_both_fences(op, n, n);
        if (op != POW) check_at_both_fences(op, n, 0);
    }
    size_t shorter = random_size(n);
    check_at_both_fences(MUL_WITH, n, shorter);
    check_at_both_fences(MPN_MUL, n, shorter);
}

TEST(every_operation_on_every_length_to_300) {
    map_areas();
    for (size_t n = 1; n <= 300; n += unless_quick(1, 1 + n / 2)) check_every_operation(n);
}

TEST(every_operation_on_longer_operands) {
    map_areas();
    for (size_t n = 301; n <= unless_quick(LONGEST / 2, 500); n += n / 2) check_every_operation(n);
    for (size_t vn = 1; vn <= unless_quick(64, 8); vn++)
        check_at_both_fences(MPN_MUL, 1000 + vn, vn);
    check_at_both_fences(MPN_MUL, unless_quick(LONGEST, 2000), 300);
}

/* A read-only modulus at a fence has the parity that its area gave it, so these are made anew. */
TEST(odd_even_and_special_moduli) {
    map_areas();
    for (size_t n = 1; n <= unless_quick(300, 40); n += n < unless_quick(70, 4) ? 1 : n / 2) {
        for (operation op = RESIDUES; op <= POWM; op++) {
            fenced area = map_fenced(n * sizeof(limb));
            for (int round = 0; round < 4; round++) {
                bool at_end = round % 2;
                limb *mp = place(area, n, at_end);
                fill(mp, n, RANDOM);
                job j = job_on(op, place(u_area, 2 * n, at_end), 2 * n, mp, n);
                mp[0] |= 1;
                if (round >= 2) vary_modulus(&j);
                limb *expected = expected_result(&j);
                check_at(&j, place(r_area, result_limbs(&j), at_end), expected);
                free(expected);
            }
            unmap_fenced(area);
        }
    }
}

/* Each buffer starts at each of the eight limbs of a 64-byte line. */
TEST(every_alignment) {
    static const size_t shapes[][2] = {{3, 2},   {17, 17},   {41, 12},
                                       {131, 5}, {150, 149}, {700, 650}};
    map_areas();
    for (size_t i = 0; i < COUNT(shapes); i++) {
        for (size_t offsets = 0; offsets < 8 * 8 * 8; offsets += unless_quick(1, 73)) {
            job j = job_on(MPN_MUL, u_area.start + offsets % 8, shapes[i][0],
                           v_area.start + offsets / 8 % 8, shapes[i][1]);
            limb *expected = expected_result(&j), *rp = r_area.start + offsets / 64;
            check_at(&j, rp, expected);
            j.operation = MUL_WITH;
            for (; offsets % 73 == 0 && bigmul_algorithm_name(j.algorithm); j.algorithm++)
                if (takes_case(j.algorithm, j.un, j.vn)) check_at(&j, rp, expected);
            free(expected);
        }
    }
}
