#include "library.h"

#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef __APPLE__
#include <mach-o/dyld.h>

/* The loader looks in the directories of neither Homebrew nor MacPorts. The system's libcrypto
 * aborts when it is loaded without a version. */
#define WHEREVER(name) \
    name, "/opt/homebrew/lib/" name, "/usr/local/lib/" name, "/opt/local/lib/" name
static const char BIGMUL_NAME[] = "libbigmul.dylib";
static const char *const GMP_NAMES[] = {WHEREVER("libgmp.10.dylib"), NULL};
static const char *const OPENSSL_NAMES[] = {WHEREVER("libcrypto.3.dylib"), NULL};

static char *program_path(void) {
    char path[4096];
    uint32_t room = sizeof path;
    return _NSGetExecutablePath(path, &room) == 0 ? realpath(path, NULL) : NULL;
}
#else
static const char BIGMUL_NAME[] = "libbigmul.so";
static const char *const GMP_NAMES[] = {"libgmp.so.10", NULL};
static const char *const OPENSSL_NAMES[] = {"libcrypto.so.3", "libcrypto.so.1.1", "libcrypto.so",
                                            NULL};

static char *program_path(void) { return realpath("/proc/self/exe", NULL); }
#endif

void *bigmul_library, *gmp_library;

static char *join(const char *directory, const char *name) {
    char *path = resize(NULL, strlen(directory) + strlen(name) + 2, 1);
    sprintf(path, "%s/%s", directory, name);
    return path;
}

char *beside_program(const struct options *options, const char *name) {
    char *program = program_path();
    if (!program) program = realpath(options->argv[0], NULL);
    if (!program) die(EXIT_FAILED, "cannot tell where this program is, to find %s", name);
    *strrchr(program, '/') = '\0';
    char *path = join(program, name);
    free(program);
    return path;
}

static void *open_first(const char *const *names) {
    void *library = NULL;
    for (; !library && *names; names++) library = dlopen(*names, RTLD_NOW | RTLD_LOCAL);
    return library;
}

void *open_library(const char *path) {
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    /* The loader does not look for a bare name in the current directory. */
    if (!library && !strchr(path, '/') && access(path, F_OK) == 0)
        return open_library(join(".", path));
    if (!library) die(EXIT_FAILED, "cannot load %s", dlerror());
    return library;
}

void *library_symbol(void *library, const char *name) {
    void *symbol = dlsym(library, name);
    if (!symbol) die(EXIT_FAILED, "%s", dlerror());
    return symbol;
}

void open_libraries(const struct options *options) {
    const char *path = options->library ? options->library : beside_program(options, BIGMUL_NAME);
    if (!options->library && access(path, F_OK) != 0)
        die(EXIT_FAILED, "cannot load %s, which is missing; --library names another", path);
    bigmul_library = open_library(path);
    if (!options->gmp) gmp_library = open_first(GMP_NAMES);
    else if (strcmp(options->gmp, "none") != 0) gmp_library = open_library(options->gmp);
}

void *openssl_library(void) {
    static void *library;
    if (!library) library = open_first(OPENSSL_NAMES);
    return library;
}
