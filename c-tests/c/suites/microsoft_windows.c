/* What only Windows has: a cache of whole mappings, unloading that frees, and UTF-16. */
#include <stdio.h>
#include <wchar.h>

#include "harness.h"

#include <windows.h>

/* For the C library's own heap. */
#define SLACK (MIB / 4)

static size_t committed(void) {
    return process_memory().mapped;
}

static limb *u, *r;

static DWORD WINAPI do_nothing(void *unused) {
    (void)unused;
    return 0;
}

static void allocate_buffers(size_t n) {
    /* Wine frees a thread's stack only when the next thread ends, so one stays in any program. */
    HANDLE thread = CreateThread(NULL, 0, do_nothing, NULL, 0, NULL);
    CHECK(thread && WaitForSingleObject(thread, INFINITE) == WAIT_OBJECT_0 && CloseHandle(thread));
    u = new_operand(n + 1, RANDOM);
    r = new_limbs(2 * n);
}

static void check_product(typeof(bigmul_mul) *multiply, size_t n) {
    CHECK_EQUAL(multiply(r, u, n, u + 1, n), BIGMUL_OK);
    CHECK(residues_agree(r, u, n, u + 1, n));
}

HOST_TEST(shorter_products_reuse_a_workspace_until_it_is_released) {
    allocate_buffers(LARGE_LIMBS);
    size_t before = committed();
    for (size_t n = 1000; n < LARGE_LIMBS; n *= 2) check_product(bigmul_mul, n);
    check_product(bigmul_mul, LARGE_LIMBS);
    size_t cached = committed(), advertised;
    CHECK_EQUAL(bigmul_working_memory(&advertised, LARGE_LIMBS, LARGE_LIMBS), BIGMUL_OK);
    CHECK(before + advertised / 2 <= cached && cached <= before + advertised * 3 / 2 + SLACK);
    for (size_t n = LARGE_LIMBS / 2; n > 1000; n /= 2) {
        check_product(bigmul_mul, n);
        CHECK_EQUAL(committed(), cached);
    }
    bigmul_release_memory();
    CHECK(committed() <= before + SLACK);
}

TEST(unloading_frees_the_cache) {
    /* The DLL that this program is linked to never goes, so a copy lies beside it. */
    allocate_buffers(LARGE_LIMBS);
    size_t before = committed();
    for (unsigned threads = 1; threads <= 2; threads++) {
        HMODULE library = LoadLibraryA("plugin.dll");
        CHECK(library != NULL);
        typeof(bigmul_set_threads) *set = (void *)GetProcAddress(library, "bigmul_set_threads");
        set(threads);
        check_product((void *)GetProcAddress(library, "bigmul_mul"), LARGE_LIMBS);
        CHECK(committed() > before + MIB);
        CHECK(FreeLibrary(library) && !GetModuleHandleA("plugin.dll"));
        CHECK(committed() <= before + SLACK);
    }
}

static void multiply_once(void *unused) {
    (void)unused;
    allocate_buffers(5000);
    check_product(bigmul_mul, 5000);
}

static void check_complaint(const wchar_t *variable, const wchar_t *value, const char *expected) {
    char errors[600];
    CHECK(SetEnvironmentVariableW(variable, value));
    CHECK_EQUAL(run_and_read_errors(multiply_once, NULL, errors, sizeof errors), 0);
    CHECK_THAT(*expected ? strstr(errors, expected) != NULL : !*errors, "it said \"%s\"", errors);
    CHECK(SetEnvironmentVariableW(variable, NULL));
}

TEST(variables_and_paths_may_hold_any_letter_and_have_any_length) {
    wchar_t folder[MAX_PATH], name[32], endless[5000] = {0};
    CHECK(GetTempPathW(COUNT(folder), folder) && SetCurrentDirectoryW(folder));
    swprintf(name, COUNT(name), L"%lu", GetCurrentProcessId());
    wcscat(name, L"π𝔹.tuning");
    check_complaint(L"BIGMUL_TUNING", name, "π𝔹.tuning: no such file");
    FILE *file = _wfopen(name, L"w");
    CHECK(file != NULL && fputs("nonsense\n", file) >= 0 && fclose(file) == 0);
    check_complaint(L"BIGMUL_TUNING", name, "π𝔹.tuning:1");
    CHECK(DeleteFileW(name));

    check_complaint(L"BIGMUL_MEMORY_LIMIT", L" 1G ", "");
    wmemset(endless, L'π', COUNT(endless) - 1);
    check_complaint(L"BIGMUL_MEMORY_LIMIT", endless, "BIGMUL_MEMORY_LIMIT=<too long>");
    endless[1024] = 0;
    check_complaint(L"BIGMUL_MEMORY_LIMIT", endless, "BIGMUL_MEMORY_LIMIT=<too long>");
    endless[1023] = 0;
    check_complaint(L"BIGMUL_MEMORY_LIMIT", endless, "BIGMUL_MEMORY_LIMIT=πππ");
}
