#include "host_threads.h"

#include <dlfcn.h>
#include <errno.h>

#include "operands.h"

struct workers workers;

static int (*system_pthread_create)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);

__attribute__((constructor)) static void find_system_pthread_create(void) {
    system_pthread_create = dlsym(RTLD_NEXT, "pthread_create");
}

/* Not from malloc, since a worker that calls free gets an arena. There is room for all that run. */
static struct start {
    void *(*body)(void *);
    void *argument;
    atomic_bool is_taken;
} starts[1024];

static void *run_worker(void *argument) {
    struct start *start = argument;
    if (workers.on_start) workers.on_start();
    void *result = start->body(start->argument);
    start->is_taken = false;
    workers.running--;
    return result;
}

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*body)(void *),
                   void *argument) {
    unsigned request = workers.requested++;
    if (workers.refuse_one_in && request % workers.refuse_one_in == 0) return EAGAIN;
    struct start *start = starts;
    while (atomic_exchange(&start->is_taken, true)) CHECK(++start < starts + COUNT(starts));
    start->body = body;
    start->argument = argument;
    workers.running++;
    int error = system_pthread_create(thread, attributes, run_worker, start);
    if (error) {
        workers.running--;
        start->is_taken = false;
    }
    return error;
}

pthread_t start_thread(const pthread_attr_t *attributes, void *(*body)(void *), void *argument) {
    pthread_t thread;
    CHECK_EQUAL(system_pthread_create(&thread, attributes, body, argument), 0);
    return thread;
}

void join_thread(pthread_t thread) {
    CHECK_EQUAL(pthread_join(thread, NULL), 0);
}

struct runner {
    pthread_t thread;
    pthread_barrier_t *gate;
    void (*body)(unsigned);
    unsigned index;
    uint64_t seed;
};

static void *run_runner(void *argument) {
    struct runner *runner = argument;
    seed_random(runner->seed);
    pthread_barrier_wait(runner->gate);
    runner->body(runner->index);
    return NULL;
}

void run_together(unsigned count, void (*body)(unsigned index)) {
    struct runner runners[count];
    pthread_barrier_t gate;
    CHECK_EQUAL(pthread_barrier_init(&gate, NULL, count), 0);
    for (unsigned i = 0; i < count; i++) {
        runners[i] =
            (struct runner){.gate = &gate, .body = body, .index = i, .seed = random_word()};
        runners[i].thread = start_thread(NULL, run_runner, &runners[i]);
    }
    for (unsigned i = 0; i < count; i++) join_thread(runners[i].thread);
    pthread_barrier_destroy(&gate);
}
