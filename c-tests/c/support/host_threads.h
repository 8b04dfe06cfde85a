/* The harness stands in for the system's way to start a thread, to watch the library's workers and
 * to refuse them. */
#ifndef THREADS_H
#define THREADS_H

#include <pthread.h>
#include <stdatomic.h>

struct workers {
    atomic_uint requested, running;
    unsigned refuse_one_in; /* 0 refuses none */
    void (*on_start)(void); /* called, if set, on each new worker */
};
extern struct workers workers;

/* Starts one of the harness's own threads, which is neither counted nor refused. */
pthread_t start_thread(const pthread_attr_t *, void *(*body)(void *), void *argument);
void join_thread(pthread_t);
/* Runs body(0) to body(count - 1) on a thread each, starting together. */
void run_together(unsigned count, void (*body)(unsigned index));

#endif
