/* Every algorithm on sparse, saturated and patterned operands. */
#include "harness.h"

static void check_everywhere(job j) {
    check_with_every_algorithm(&j);
    free_job(&j);
}

static void check_each_kind(size_t un, size_t vn) {
    for (kind k = 0; k < KINDS; k++) {
        check_everywhere(new_job(MUL_WITH, un, vn, k, k));
        check_everywhere(new_job(MUL_WITH, un, vn, k, random_kind()));
        if (un == vn) check_everywhere(new_square_job(MUL_WITH, un, k));
    }
}

TEST(every_pair_of_kinds) {
    static const size_t shapes[][2] = {{13, 13}, {4, 3}, {90, 61}, {301, 300}};
    for (size_t i = 0; i < unless_quick(COUNT(shapes), 1); i++)
        for (kind u = 0; u < KINDS; u++)
            for (kind v = 0; v < KINDS; v++)
                check_everywhere(new_job(MUL_WITH, shapes[i][0], shapes[i][1], u, v));
}

TEST(each_kind_balanced) {
    for (size_t n = 1; n <= unless_quick(5000, 300); n += 1 + n * unless_quick(1, 10) / 2)
        check_each_kind(n, n);
}

TEST(each_kind_unbalanced) {
    static const size_t shapes[][2] = {{7, 2},     {33, 100},  {1000, 4},
                                       {600, 401}, {1000, 30}, {290, 3000}};
    for (size_t i = 0; i < unless_quick(COUNT(shapes), 2); i++)
        check_each_kind(shapes[i][0], shapes[i][1]);
}

TEST(each_kind_once_at_a_large_size) {
    size_t least = unless_quick(5000, 400);
    for (kind k = 0; k < KINDS; k += unless_quick(1, 3)) {
        size_t n = least + random_size(8 * least);
        check_everywhere(k % 2 ? new_square_job(MUL_WITH, n, k)
                               : new_job(MUL_WITH, n, n - k, k, k));
    }
}

/* A lost carry shows in few of these, so there are many. */
TEST(carries_in_squares_and_products) {
    static const kind kinds[] = {EDGE_LIMBS, LONG_RUNS};
    for (size_t round = 0; round < unless_quick(3000, 100); round++) {
        size_t n = random_size(130);
        job square = new_square_job(MUL_WITH, n, kinds[round % 2]);
        job product = new_job(MUL_WITH, n, n, kinds[round % 2], kinds[round / 2 % 2]);
        if (round % 8 < 2) memcpy(product.vp, product.up, n * sizeof(limb));
        check_everywhere(square);
        check_everywhere(product);
    }
}
