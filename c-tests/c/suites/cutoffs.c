/* Recursion forced down to a few limbs, and general Toom-Cook for every split. */
#include "harness.h"

TEST(every_small_shape_with_a_cutoff_of_one) {
    for (size_t un = 1; un <= unless_quick(28, 7); un++) {
        for (size_t vn = 0; vn <= un; vn++) {
            job j = vn ? new_job(MUL_WITH_CUTOFF, un, vn, random_kind(), vn % 2 ? ALL_ONES : RANDOM)
                       : new_square_job(MUL_WITH_CUTOFF, un, un % 2 ? ALL_ONES : RANDOM);
            j.cutoff = 1;
            check_with_every_algorithm(&j);
            free_job(&j);
        }
    }
}

TEST(each_kind_at_several_cutoffs) {
    static const size_t cutoffs[] = {2, SIZE_MAX, 0, 1, 3, 7, 16, 50};
    for (size_t i = 0; i < unless_quick(COUNT(cutoffs), 2); i++) {
        for (kind k = 0; k < KINDS; k++) {
            size_t un = random_between(8, unless_quick(120, 24) + 8 * (cutoffs[i] % 64));
            job j = k % 3 == i % 3 ? new_square_job(MUL_WITH_CUTOFF, un, k)
                                   : new_job(MUL_WITH_CUTOFF, un, random_between(un / 3, un), k, k);
            j.cutoff = cutoffs[i];
            check_with_every_algorithm(&j);
            free_job(&j);
        }
    }
}

static void check_toom(unsigned ku, unsigned kv, job j) {
    j.ku = ku;
    j.kv = kv;
    check_and_free(j);
}

TEST(toom_with_every_split) {
    for (unsigned ku = 2; ku <= 16; ku += unless_quick(1, 7)) {
        for (unsigned kv = 2; kv <= 16; kv += unless_quick(1, 2)) {
            size_t piece = random_between(2, 20);
            /* The largest values at every point, with full pieces and with the shortest top pieces.
             */
            check_toom(ku, kv, new_job(MUL_TOOM, ku, kv, ALL_ONES, ALL_ONES));
            check_toom(ku, kv, new_job(MUL_TOOM, ku * piece, kv * piece, ALL_ONES, ALL_ONES));
            check_toom(
                ku, kv,
                new_job(MUL_TOOM, (ku - 1) * piece + 1, (kv - 1) * piece + 1, ALL_ONES, RANDOM));
            check_toom(ku, kv,
                       new_job(MUL_TOOM, ku * piece, kv * piece, random_kind(), random_kind()));
            check_toom(ku, kv, new_square_job(MUL_TOOM, ku * piece - 1, random_kind()));

            /* Ones in every other piece give the most negative values at the negative points. */
            job j = new_job(MUL_TOOM, ku * piece, kv * piece, ZERO, ALL_ONES);
            for (size_t i = 1; i < ku; i += 2) fill_with(j.up + i * piece, piece, LIMB_MAX);
            check_toom(ku, kv, j);

            /* Shapes that do not suit the split. */
            for (int round = 0; round < 3; round++) {
                size_t un = random_size(400), vn = random_size(400);
                check_toom(ku, kv, new_job(MUL_TOOM, un, vn, RANDOM, RANDOM));
            }
        }
    }
}
