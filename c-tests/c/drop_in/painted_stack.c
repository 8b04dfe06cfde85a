/* Prints the bytes of stack that each mpz call takes, as the first call of a process of its own.
 * The arguments are the shortest and the longest length, and by what part of itself each grows. */
#include <pthread.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "mpz_calls.h"

enum { STACK_BYTES = 512 << 10, PAINT = 0xa5 };

static const struct call *call;
static operands given;

static void *make_call(void *top) {
    *(unsigned char **)top = __builtin_frame_address(0);
    call->run(&given);
    return NULL;
}

static size_t stack_of_call(void) {
    unsigned char *top, *stack = mmap(NULL, STACK_BYTES, PROT_READ | PROT_WRITE,
                                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
    CHECK(stack != MAP_FAILED);
    memset(stack, PAINT, STACK_BYTES);
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    CHECK(pthread_attr_setstack(&attributes, stack, STACK_BYTES) == 0);
    CHECK(pthread_create(&thread, &attributes, make_call, &top) == 0);
    CHECK(pthread_join(thread, NULL) == 0);
    CHECK(*stack == PAINT);
    while (*stack == PAINT) stack++;
    return (size_t)(top - stack);
}

int main(int argc, char **argv) {
    CHECK(argc == 4);
    size_t shortest = atol(argv[1]), longest = atol(argv[2]), part = atol(argv[3]);
    for (call = calls; call < calls + COUNT(calls); call++) {
        for (size_t n = shortest; n <= longest / (call->slow ? 10 : 1); n += 1 + n / part) {
            int status;
            if (fork() == 0) {
                given = new_operands(call, n);
                printf("%s of %zu and %zu limbs: ", call->name, mpz_size(given.a), n);
                printf("%zu\n", stack_of_call());
                return 0;
            }
            CHECK(wait(&status) > 0 && status == 0);
        }
    }
    return 0;
}
