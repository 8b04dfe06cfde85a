/* Numbers and names that are released, and so can never change. */
#include <stdio.h>

#include "harness.h"

TEST(algorithms) {
    static const struct {
        int constant;
        const char *name;
    } algorithms[] = {
        {BIGMUL_ALGORITHM_AUTO, "auto"},
        {BIGMUL_ALGORITHM_DOUBLE_AND_ADD, "double-and-add"},
        {BIGMUL_ALGORITHM_SCHOOLBOOK, "schoolbook"},
        {BIGMUL_ALGORITHM_SPLIT, "split"},
        {BIGMUL_ALGORITHM_KARATSUBA, "karatsuba"},
        {BIGMUL_ALGORITHM_TOOM32, "toom32"},
        {BIGMUL_ALGORITHM_TOOM3, "toom3"},
        {BIGMUL_ALGORITHM_TOOM4, "toom4"},
        {BIGMUL_ALGORITHM_TOOM_KNUTH, "toom-knuth"},
        {BIGMUL_ALGORITHM_COMPLEX_FFT, "complex-fft"},
        {BIGMUL_ALGORITHM_SCHOENHAGE_STRASSEN, "schoenhage-strassen"},
        {BIGMUL_ALGORITHM_NTT, "ntt"},
        {BIGMUL_ALGORITHM_HARVEY_HOEVEN, "harvey-hoeven"},
        {BIGMUL_ALGORITHM_SCHOENHAGE_1966, "schoenhage-1966"},
        {BIGMUL_ALGORITHM_FUERER, "fuerer"},
        {BIGMUL_ALGORITHM_BLUESTEIN_KRONECKER, "bluestein-kronecker"},
        {BIGMUL_ALGORITHM_TRUNCATED_KRONECKER, "truncated-kronecker"},
        {BIGMUL_ALGORITHM_CYCLOTOMIC, "cyclotomic"},
        {BIGMUL_ALGORITHM_LATTICE, "lattice"},
        {BIGMUL_ALGORITHM_RADER, "rader"},
        {BIGMUL_ALGORITHM_FFT_NTT, "fft-ntt"},
    };
    CHECK_EQUAL(algorithm_count(), COUNT(algorithms));
    for (int i = 0; i < algorithm_count(); i++) {
        CHECK_EQUAL(algorithms[i].constant, i);
        CHECK(strcmp(bigmul_algorithm_name(i), algorithms[i].name) == 0);
        CHECK_EQUAL(bigmul_algorithm_from_name(algorithms[i].name), i);
    }
    CHECK(bigmul_algorithm_name(-1) == NULL);
    CHECK(bigmul_algorithm_name(1 << 30) == NULL);
    CHECK_EQUAL(bigmul_algorithm_from_name("toom"), -1);
    CHECK_EQUAL(bigmul_algorithm_from_name(""), -1);
    CHECK_EQUAL(bigmul_algorithm_from_name("\xff"), -1);
    CHECK_EQUAL(bigmul_algorithm_from_name(NULL), -1);
}

TEST(algorithms_are_found_as_people_type_them) {
    static const char *const spellings[][2] = {
        {"toom-3", "toom3"},
        {" Toom 2.5 ", "toom32"},
        {"schönhage-strassen", "schoenhage-strassen"},
        {"schonhage_strassen", "schoenhage-strassen"},
        {"Schönhage–Strassen", "schoenhage-strassen"},
        {"Harvey–van der Hoeven", "harvey-hoeven"},
        {"Schönhage", "schoenhage-strassen"},
        {"Schönhage 1966", "schoenhage-1966"},
        {"Fürer", "fuerer"},
        {"FÜRER", "fuerer"},
        {"furer", "fuerer"},
        {"Bluestein–Kronecker", "bluestein-kronecker"},
        {"\"FFT\"", "complex-fft"},
        {"FFT_NTT", "fft-ntt"},
        {"DoubleAndAdd", "double-and-add"},
    };
    for (size_t i = 0; i < COUNT(spellings); i++) {
        const char *name = bigmul_algorithm_name(bigmul_algorithm_from_name(spellings[i][0]));
        CHECK_THAT(name && strcmp(name, spellings[i][1]) == 0, "%s", spellings[i][0]);
    }
}

/* The buffers fault when touched. A shape within the limit gets as far as asking for memory. */
TEST(size_limits) {
    static const struct {
        int algorithm;
        size_t total;
    } limits[] = {
        {BIGMUL_ALGORITHM_SCHOENHAGE_1966, 200000},
        {BIGMUL_ALGORITHM_FUERER, 200000},
        {BIGMUL_ALGORITHM_BLUESTEIN_KRONECKER, 200000},
        {BIGMUL_ALGORITHM_TRUNCATED_KRONECKER, 75000},
        {BIGMUL_ALGORITHM_CYCLOTOMIC, 24463},
        {BIGMUL_ALGORITHM_LATTICE, 200000},
        {BIGMUL_ALGORITHM_RADER, 200000},
    };
    size_t room = 1 << 18;
    limb *u = reserve_pages(3 * room * sizeof(limb));
    CHECK(u != NULL);
    limb *v = u + room, *r = v + room;
    bigmul_set_memory_limit(1);
    for (size_t i = 0; i < COUNT(limits); i++) {
        int algorithm = limits[i].algorithm;
        note("%s", bigmul_algorithm_name(algorithm));
        for (size_t vn = limits[i].total / 2; vn > 0; vn /= 100) {
            size_t un = limits[i].total - vn;
            CHECK_EQUAL(bigmul_mul_with(algorithm, r, u, un, v, vn), BIGMUL_ERROR_OUT_OF_MEMORY);
            CHECK_EQUAL(bigmul_mul_with(algorithm, r, u, un + 1, v, vn),
                        BIGMUL_ERROR_UNSUPPORTED_SHAPE);
        }
    }
}

TEST(auto_picks_a_practical_algorithm) {
    for (size_t un = 1; un <= (size_t)1 << 32; un += 1 + un / 2) {
        for (size_t vn = 1; vn <= un; vn *= 3) {
            int algorithm = bigmul_algorithm_for(un, vn);
            CHECK(bigmul_algorithm_name(algorithm) != NULL);
            CHECK(algorithm != BIGMUL_ALGORITHM_AUTO);
            CHECK(algorithm <= BIGMUL_ALGORITHM_NTT || algorithm == BIGMUL_ALGORITHM_FFT_NTT);
            CHECK_EQUAL(bigmul_algorithm_for(vn, un), algorithm);
        }
    }
    CHECK_EQUAL(bigmul_algorithm_for(2, 2), BIGMUL_ALGORITHM_SCHOOLBOOK);
    CHECK(bigmul_algorithm_for(10000000, 10000000) >= BIGMUL_ALGORITHM_COMPLEX_FFT);
    /* These have no product, but must return. */
    bigmul_algorithm_for(0, 0);
    bigmul_algorithm_for(SIZE_MAX, SIZE_MAX);
}

TEST(statuses) {
    static const int statuses[] = {
        BIGMUL_OK,
        BIGMUL_ERROR_NULL_POINTER,
        BIGMUL_ERROR_OVERLAP,
        BIGMUL_ERROR_TOO_LARGE,
        BIGMUL_ERROR_UNKNOWN_ALGORITHM,
        BIGMUL_ERROR_UNSUPPORTED_SHAPE,
        BIGMUL_ERROR_OUT_OF_MEMORY,
        BIGMUL_ERROR_INVALID_ARGUMENT,
        BIGMUL_ERROR_OUTPUT_TOO_SMALL,
        BIGMUL_ERROR_DIVISION_BY_ZERO,
        BIGMUL_ERROR_INVALID_TEXT,
        BIGMUL_ERROR_NOT_INVERTIBLE,
    };
    for (int i = 0; i < (int)COUNT(statuses); i++) {
        CHECK_EQUAL(statuses[i], i);
        CHECK(strlen(bigmul_status_message(i)) > 0);
        for (int other = -1; other < i; other++)
            CHECK(strcmp(bigmul_status_message(i), bigmul_status_message(other)) != 0);
    }
    CHECK(strlen(bigmul_status_message(1000)) > 0);
}

TEST(version) {
    CHECK(strcmp(bigmul_version(), PACKAGE_VERSION) == 0);
    CHECK(strcmp(BIGMUL_VERSION_STRING, PACKAGE_VERSION) == 0);
    char numbers[40];
    snprintf(numbers, sizeof numbers, "%d.%d.%d", BIGMUL_VERSION_MAJOR, BIGMUL_VERSION_MINOR,
             BIGMUL_VERSION_PATCH);
    CHECK(strncmp(numbers, PACKAGE_VERSION, strlen(numbers)) == 0);
}
