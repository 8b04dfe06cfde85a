/* Makes every kind of call under a filter that kills it for any system call but those of
 * -DALLOWED=SYS_a,SYS_b and its own. No call may change errno. */
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stddef.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include "mpz_calls.h"

static void enter_sandbox(void) {
    static const unsigned allowed[] = {ALLOWED, SYS_brk, SYS_getrandom, SYS_exit_group};
    struct sock_filter steps[COUNT(allowed) + 3] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        [COUNT(allowed) + 1] = BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    for (size_t i = 0; i < COUNT(allowed); i++)
        steps[1 + i] = (struct sock_filter)BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, allowed[i],
                                                    COUNT(allowed) - i, 0);
    struct sock_fprog filter = {COUNT(steps), steps};
    CHECK(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0);
    CHECK(prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0);
}

static void make_call(const struct call *call, size_t n) {
    operands o = new_operands(call, n);
    errno = EDOM;
    call->run(&o);
    CHECK(errno == EDOM);
}

int main(void) {
    CHECK(errno == 0);
    enter_sandbox();
    for (const struct call *call = calls; call < calls + COUNT(calls); call++)
        for (size_t n = 2; n <= 2000; n *= 10) make_call(call, n);
    /* These take huge pages, more of them, and workers. */
    make_call(&calls[0], 40000);
    make_call(&calls[0], 400000);
    return 0;
}
