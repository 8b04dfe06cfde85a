/* A host without GMP, which loads modules as an interpreter does. It acts on its arguments in turn:
 *
 *   apart   loads later modules with dlmopen, each into a namespace of its own
 *   deep    loads later modules with RTLD_DEEPBIND
 *   far     puts them more than 2 GiB from the libraries that are already loaded
 *   strict  refuses to make memory executable, as systemd's MemoryDenyWriteExecute does
 *   /PATH   loads a module, and unloads it again if it is not the last
 *   NUMBER  is passed to the main function of the last module
 */
#include <ctype.h>
#include <dlfcn.h>
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include "expect.h"

static void use_up_near_addresses(void) {
    size_t lengths[] = {(size_t)3 << 30, 256 << 10};
    for (int i = 0; i < 100; i++)
        CHECK(mmap(NULL, lengths[i > 0], PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) !=
              MAP_FAILED);
}

static void refuse_executable_memory(void) {
    struct sock_filter steps[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_mprotect, 0, 3),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args[2])),
        BPF_JUMP(BPF_JMP | BPF_JSET | BPF_K, PROT_EXEC, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    struct sock_fprog filter = {sizeof steps / sizeof *steps, steps};
    CHECK(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0);
    CHECK(prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0);
}

static void check_that_no_code_is_writable(void) {
    FILE *maps = fopen("/proc/self/maps", "r");
    CHECK(maps);
    for (char line[1024]; fgets(line, sizeof line, maps);) CHECK(!strstr(line, " rwx"));
    fclose(maps);
}

int main(int argc, char **argv) {
    int flags = RTLD_LAZY | RTLD_LOCAL, is_apart = 0;
    void *module = NULL;
    for (int i = 1; i < argc; i++) {
        if (!strcmp(argv[i], "apart")) is_apart = 1;
        if (!strcmp(argv[i], "deep")) flags |= RTLD_DEEPBIND;
        if (!strcmp(argv[i], "far")) use_up_near_addresses();
        if (!strcmp(argv[i], "strict")) refuse_executable_memory();
        if (argv[i][0] == '/') {
            if (module) CHECK(dlclose(module) == 0);
            module = is_apart ? dlmopen(LM_ID_NEWLM, argv[i], flags) : dlopen(argv[i], flags);
            CHECK(module && !dlerror());
            check_that_no_code_is_writable();
        }
        if (isdigit(argv[i][0])) {
            int (*run)(int, char **) = dlsym(module, "main");
            return run(2, argv + i - 1);
        }
    }
    return 2;
}
