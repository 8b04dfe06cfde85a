/* thread_local_data LIBRARY: workers run beside -DKIB=N kibibytes of the host's thread-local data,
 * which the C library takes out of every thread's stack. */
#include <assert.h>
#include <bigmul.h>
#include <dlfcn.h>
#include <pthread.h>
#include <string.h>

enum { N = 300000 };
static __thread volatile char data[KIB << 10];
static bigmul_limb_t u[N], square[2 * N];
static int started;

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*body)(void *),
                   void *argument) {
    __typeof__(pthread_create) *create = dlsym(RTLD_NEXT, "pthread_create");
    int error = create(thread, attributes, body, argument);
    started += !error;
    return error;
}

int main(int argc, char **argv) {
    assert(argc == 2);
    void *library = dlopen(argv[1], RTLD_NOW);
    assert(library);
    __typeof__(bigmul_set_threads) *set_threads = dlsym(library, "bigmul_set_threads");
    __typeof__(bigmul_mul) *multiply = dlsym(library, "bigmul_mul");
    data[0] = 1;
    memset(u, 0xff, sizeof u);
    set_threads(3);
    assert(multiply(square, u, N, u, N) == BIGMUL_OK);
    for (size_t i = 0; i < N; i++) assert(square[i] == (i == 0) && ~square[N + i] == (i == 0));
    assert(started > 0 && data[0] == 1);
    return 0;
}
