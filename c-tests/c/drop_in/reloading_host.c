/* Runs the `main` of the module that it is given twice. In between, the module and its GMP must be
 * unloaded, and GMP's old place is blocked. */
#include <dlfcn.h>
#include <sys/mman.h>

#include "expect.h"

int main(int argc, char **argv) {
    CHECK(argc == 2);
    for (int round = 0; round < 2; round++) {
        void *module = dlopen(argv[1], RTLD_NOW);
        Dl_info gmp;
        CHECK(module && dladdr(dlsym(module, "__gmpz_init"), &gmp));
        CHECK(((int (*)(void))dlsym(module, "main"))() == 0 && dlclose(module) == 0);
        int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE;
        CHECK(mmap(gmp.dli_fbase, 1 << 18, PROT_NONE, flags, -1, 0) == gmp.dli_fbase);
    }
    return 0;
}
