/* unload LIBRARY WORKERS: a thread multiplies, the library is closed, and only then the thread
 * exits. */
#include <assert.h>
#include <bigmul.h>
#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

static __typeof__(bigmul_mul) *multiply;
static pthread_barrier_t step;

static void *square_all_ones(void *unused) {
    for (size_t n = 4; n <= 400000; n *= 10) {
        bigmul_limb_t *up = malloc(n * sizeof *up), *rp = malloc(2 * n * sizeof *rp);
        assert(up && rp);
        memset(up, 0xff, n * sizeof *up);
        assert(multiply(rp, up, n, up, n) == BIGMUL_OK);
        for (size_t i = 0; i < n; i++) assert(rp[i] == (i == 0) && ~rp[n + i] == (i == 0));
        free(up);
        free(rp);
    }
    pthread_barrier_wait(&step); /* the library is closed between these */
    pthread_barrier_wait(&step);
    return unused;
}

int main(int argc, char **argv) {
    assert(argc == 3);
    pthread_barrier_init(&step, NULL, 2);
    for (int round = 0; round < 3; round++) {
        void *library = dlopen(argv[1], RTLD_NOW | RTLD_LOCAL);
        assert(library);
        __typeof__(bigmul_set_threads) *set_threads = dlsym(library, "bigmul_set_threads");
        multiply = dlsym(library, "bigmul_mul");
        assert(set_threads && multiply);
        set_threads(atoi(argv[2]));

        pthread_t thread;
        assert(pthread_create(&thread, NULL, square_all_ones, NULL) == 0);
        pthread_barrier_wait(&step);
        assert(dlclose(library) == 0);
        pthread_barrier_wait(&step);
        assert(pthread_join(thread, NULL) == 0);
    }
    return 0;
}
