#include "fresh.h"

#include "library.h"
#include "operation.h"
#include "peer.h"
#include "rivals.h"
#include "sides.h"
#include "verdict.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* Carries "job_index calls shape" to the new process, which answers on its standard output. */
static const char REQUEST_VARIABLE[] = "BIGMUL_BENCH_FRESH_REQUEST";

struct jobs fresh_jobs(const struct options *options) {
    struct jobs jobs = {0};
    add_bigmul_jobs(&jobs, options);
    add_rival_jobs(&jobs, options);
    return jobs;
}

struct fresh_figures measure_fresh(const struct options *options, size_t job_index,
                                   struct shape shape, int calls) {
    int answer[2];
    pid_t child = pipe(answer) == 0 ? fork() : -1;
    if (child < 0) die(EXIT_FAILED, "cannot start a process: %s", strerror(errno));
    if (child == 0) {
        char request[96];
        snprintf(request, sizeof request, "%zu %d %s", job_index, calls, shape_name(shape));
        setenv(REQUEST_VARIABLE, request, true);
        dup2(answer[1], STDOUT_FILENO);
        execvp(options->argv[0], options->argv);
        die(EXIT_FAILED, "cannot run %s: %s", options->argv[0], strerror(errno));
    }
    close(answer[1]);
    struct fresh_figures figures;
    ssize_t received = read(answer[0], &figures, sizeof figures);
    close(answer[0]);

    int status = 0;
    waitpid(child, &status, 0);
    if (WIFSIGNALED(status))
        die(EXIT_FAILED, "the process for %s ended: %s", shape_name(shape),
            strsignal(WTERMSIG(status)));
    if (WEXITSTATUS(status) != 0) exit(WEXITSTATUS(status)); /* it has said why */
    if (received != sizeof figures) die(EXIT_FAILED, "a fresh process gave no answer");
    if (figures.was_wrong) count_wrong();
    return figures.was_wrong ? (struct fresh_figures){NAN, NAN, NAN, NAN, NAN, true} : figures;
}

/* A field of Linux's account of this process, in bytes; NAN elsewhere. */
static double resident_bytes(const char *field) {
    char line[256];
    double bytes = NAN;
    FILE *file = fopen("/proc/self/status", "r");
    while (file && fgets(line, sizeof line, file))
        if (strncmp(line, field, strlen(field)) == 0) bytes = 1024 * atof(line + strlen(field));
    if (file) fclose(file);
    return bytes;
}

static double time_one_call(const struct job *job, struct operands *operands) {
    blame_crashes_on(job, operands->shape);
    double start = now();
    int status = job->signature->run(job, operands, 1);
    double seconds = now() - start;
    blame_crashes_on(NULL, operands->shape);
    if (status != BIGMUL_OK)
        die(EXIT_FAILED, "%s at %s: %s", job->name, shape_name(operands->shape),
            BIGMUL(bigmul_status_message)(status));
    return seconds;
}

static struct fresh_figures measure_here(const struct job *job, struct shape shape, int calls) {
    struct fresh_figures figures = {.second_seconds = NAN, .released_bytes = NAN};
    struct operands operands = make_operands(job->operation, shape, ON_HEAP);
    now(); /* the clock's own first call is slow */
    double before = resident_bytes("VmRSS:");
    figures.first_seconds = time_one_call(job, &operands);
    figures.peak_bytes = resident_bytes("VmHWM:") - before;
    figures.kept_bytes = resident_bytes("VmRSS:") - before;
    if (calls == 1 && job->owner == OWNER_BIGMUL) {
        BIGMUL(bigmul_release_memory)();
        figures.released_bytes = resident_bytes("VmRSS:") - before;
    }
    figures.was_wrong = !check_result(job, &operands, false);
    if (calls == 2 && !figures.was_wrong) {
        poison_outputs(&operands);
        figures.second_seconds = time_one_call(job, &operands);
        figures.was_wrong = !check_result(job, &operands, false);
    }
    free_operands(&operands);
    return figures;
}

bool serve_as_fresh_process(const struct options *options) {
    const char *request = getenv(REQUEST_VARIABLE);
    if (!request) return false;
    struct jobs jobs = fresh_jobs(options);
    struct shapes shapes = {0};
    size_t job_index;
    int calls;
    char shape[48];
    if (sscanf(request, "%zu %d %47s", &job_index, &calls, shape) == 3)
        parse_shapes(&shapes, shape);
    if (!shapes.count || job_index >= jobs.count) die(EXIT_FAILED, "unset %s", REQUEST_VARIABLE);

    struct fresh_figures figures = measure_here(&jobs.items[job_index], shapes.items[0], calls);
    fwrite(&figures, sizeof figures, 1, stdout);
    return true;
}
