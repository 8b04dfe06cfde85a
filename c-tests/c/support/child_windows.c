#include "check.h"

#ifdef _WIN32

#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

/* Tells a child the handle of this memory. */
#define VARIABLE "HARNESS_PARENT"

static struct shared {
    char note[NOTE_BYTES];
    void *image;
    void (*body)(void *);
    void *argument;
    char inherited[4096];
} * shared;

extern IMAGE_DOS_HEADER __ImageBase;

static void *inherited_variables(size_t *bytes) {
    IMAGE_NT_HEADERS *headers = (void *)((char *)&__ImageBase + __ImageBase.e_lfanew);
    IMAGE_SECTION_HEADER *section = IMAGE_FIRST_SECTION(headers);
    while (memcmp(section->Name, ".inherit", sizeof section->Name) != 0) section++;
    *bytes = section->Misc.VirtualSize;
    CHECK(*bytes <= sizeof shared->inherited);
    return (char *)&__ImageBase + section->VirtualAddress;
}

static _Noreturn void become_child(void) {
    size_t bytes;
    void *variables = inherited_variables(&bytes);
    CHECK_THAT(shared->image == &__ImageBase, "the child has another address than its parent");
    memcpy(variables, shared->inherited, bytes);
    shared->body(shared->argument);
    exit(EXIT_SUCCESS);
}

void prepare_for_children(void) {
    SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);
    _setmode(_fileno(stdout), _O_BINARY);
    const char *from_parent = getenv(VARIABLE);
    SECURITY_ATTRIBUTES inheritable = {sizeof inheritable, NULL, TRUE};
    HANDLE memory = from_parent ? (HANDLE)strtoull(from_parent, NULL, 10)
                                : CreateFileMappingA(INVALID_HANDLE_VALUE, &inheritable,
                                                     PAGE_READWRITE, 0, sizeof *shared, NULL);
    shared = MapViewOfFile(memory, FILE_MAP_WRITE, 0, 0, 0);
    CHECK(shared != NULL);
    if (from_parent) become_child();
    char number[24];
    snprintf(number, sizeof number, "%zu", (size_t)memory);
    CHECK(SetEnvironmentVariableA(VARIABLE, number));
}

char *shared_note(void) {
    return shared->note;
}

int run_in_child(void (*body)(void *), void *argument) {
    fflush(stdout);
    size_t bytes;
    void *variables = inherited_variables(&bytes);
    memcpy(shared->inherited, variables, bytes);
    shared->image = &__ImageBase, shared->body = body, shared->argument = argument;

    wchar_t program[MAX_PATH];
    CHECK(GetModuleFileNameW(NULL, program, COUNT(program)) < COUNT(program));
    STARTUPINFOW start = {.cb = sizeof start,
                          .dwFlags = STARTF_USESTDHANDLES,
                          .hStdOutput = (HANDLE)_get_osfhandle(_fileno(stdout)),
                          .hStdError = (HANDLE)_get_osfhandle(_fileno(stderr))};
    PROCESS_INFORMATION child;
    CHECK(CreateProcessW(program, NULL, NULL, NULL, TRUE, 0, NULL, NULL, &start, &child));
    while (WaitForSingleObject(child.hProcess, SECONDS_UNTIL_HUNG * 1000) == WAIT_TIMEOUT) {
        printf("no end after %d seconds\n", SECONDS_UNTIL_HUNG);
        TerminateProcess(child.hProcess, EXIT_FAILURE);
    }
    DWORD status;
    CHECK(GetExitCodeProcess(child.hProcess, &status));
    CloseHandle(child.hThread), CloseHandle(child.hProcess);
    return (int)status;
}

bool exited_with(int status, int code) {
    return status == code;
}

/* That is the status of `__fastfail`, whatever its cause. */
bool was_aborted(int status) {
    return (DWORD)status == STATUS_STACK_BUFFER_OVERRUN;
}

const char *cause_of_crash(int status) {
    static char cause[32];
    snprintf(cause, sizeof cause, "exception %#x", (unsigned)status);
    return status < 0 ? cause : NULL;
}

/* Wine does not tell another process's CPU time. */
double seconds_of_children(void) {
    return GetTickCount64() / 1000.0;
}

#endif
