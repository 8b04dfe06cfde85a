#include "host_threads.h"

#include <errno.h>

#include "operands.h"

struct workers workers;

/* Not from malloc, since a worker that calls free gets an arena. There is room for all that run. */
static struct start {
    void (*body)(void);
    void *argument;
    atomic_bool is_taken;
} starts[1024];

/* Counts a worker that is about to start. Null if it is refused. */
static struct start *admit(void (*body)(void), void *argument) {
    unsigned request = workers.requested++;
    if (workers.refuse_one_in && request % workers.refuse_one_in == 0) return NULL;
    struct start *start = starts;
    while (atomic_exchange(&start->is_taken, true)) CHECK(++start < starts + COUNT(starts));
    start->body = body;
    start->argument = argument;
    workers.running++;
    return start;
}

static void dismiss(struct start *start) {
    start->is_taken = false;
    workers.running--;
}

#ifdef _WIN32

#include <windows.h>

/* MinGW's threads do not go through this program's import of CreateThread. */
#define system_pthread_create pthread_create

static typeof(CreateThread) *system_create_thread;

static DWORD run_worker(void *argument) {
    struct start *start = argument;
    if (workers.on_start) workers.on_start();
    DWORD result = ((LPTHREAD_START_ROUTINE)start->body)(start->argument);
    dismiss(start);
    return result;
}

static HANDLE create_thread(SECURITY_ATTRIBUTES *security, SIZE_T stack,
                            LPTHREAD_START_ROUTINE body, void *argument, DWORD flags, DWORD *id) {
    struct start *start = admit((void (*)(void))body, argument);
    if (!start) return NULL;
    HANDLE thread = system_create_thread(security, stack, run_worker, start, flags, id);
    if (!thread) dismiss(start);
    return thread;
}

/* Changes the table of imports: the DLL's, or this program's if it has linked the archive. */
__attribute__((constructor)) static void redirect_create_thread(void) {
    char *image = (char *)(GetModuleHandleA("bigmul.dll") ?: GetModuleHandleA(NULL));
    IMAGE_NT_HEADERS *headers = (void *)(image + ((IMAGE_DOS_HEADER *)image)->e_lfanew);
    IMAGE_DATA_DIRECTORY table = headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IAT];
    void **imports = (void **)(image + table.VirtualAddress);
    system_create_thread = (void *)GetProcAddress(GetModuleHandleA("kernel32"), "CreateThread");
    CHECK(VirtualProtect(imports, table.Size, PAGE_READWRITE, &(DWORD){0}));
    for (size_t i = 0; i < table.Size / sizeof *imports; i++)
        if (imports[i] == system_create_thread) imports[i] = create_thread;
}

#else

#include <dlfcn.h>

static typeof(pthread_create) *system_pthread_create;

__attribute__((constructor)) static void find_system_pthread_create(void) {
    system_pthread_create = dlsym(RTLD_NEXT, "pthread_create");
}

static void *run_worker(void *argument) {
    struct start *start = argument;
    if (workers.on_start) workers.on_start();
    void *result = ((void *(*)(void *))start->body)(start->argument);
    dismiss(start);
    return result;
}

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*body)(void *),
                   void *argument) {
    struct start *start = admit((void (*)(void))body, argument);
    if (!start) return EAGAIN;
    int error = system_pthread_create(thread, attributes, run_worker, start);
    if (error) dismiss(start);
    return error;
}

#endif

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
