#include "library.h"

#include <dlfcn.h>
#include <string.h>

void *bigmul_library, *gmp_library;

void *open_library(const char *path) {
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!library) die(EXIT_FAILED, "cannot load %s", dlerror());
    return library;
}

void *library_symbol(void *library, const char *name) {
    void *symbol = dlsym(library, name);
    if (!symbol) die(EXIT_FAILED, "%s", dlerror());
    return symbol;
}

void open_libraries(const struct options *options) {
    bigmul_library = open_library(options->library);
    if (!options->gmp) gmp_library = dlopen("libgmp.so.10", RTLD_NOW | RTLD_LOCAL);
    else if (strcmp(options->gmp, "none") != 0) gmp_library = open_library(options->gmp);
}

void *openssl_library(void) {
    static const char *const NAMES[] = {"libcrypto.so.3", "libcrypto.so.1.1", "libcrypto.so", NULL};
    static void *library;
    for (const char *const *name = NAMES; !library && *name; name++)
        library = dlopen(*name, RTLD_NOW | RTLD_LOCAL);
    return library;
}
