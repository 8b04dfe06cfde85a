#include "guarded.h"

#include "operation.h"
#include "trial.h"
#include "verdict.h"

#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* Each trial is called once in each placement that has guards. */
enum { PLACEMENTS = ON_HEAP };
/* For one shape: the wrong results that are printed, and the crashes that end a placement. */
enum { MOST_REPORTS = 3, MOST_CRASHES = 3 };
/* A call hangs if it takes this many seconds, plus this many times as long as the reference. */
static const double PATIENCE_SECONDS = 5, PATIENCE_FACTOR = 5000;

/* What a child leaves for its parent and for the next child. */
struct progress {
    size_t call;
    bool is_in_job;
    const char *fault_address;
    int reports, crashes[PLACEMENTS];
    size_t reported_trials; /* one more than the last trial whose wrong result was printed */
    struct tally tally;
};

struct course {
    const struct job *job;
    struct trials trials;
    struct operands reference, guarded[PLACEMENTS];
};

static volatile struct progress *progress;

static size_t call_count(const struct course *course) { return PLACEMENTS * course->trials.count; }

static void report(const struct course *course, const char *culprit, const char *flaw) {
    struct trial trial = course->trials.items[progress->call / PLACEMENTS];
    report_wrong(culprit, &course->reference, trial_name(trial), flaw);
}

static void count_failure(const struct course *course, const char *culprit,
                                    const char *flaw) {
    progress->tally.failures++;
    size_t trial = progress->call / PLACEMENTS;
    if (trial < progress->reported_trials || progress->reports++ >= MOST_REPORTS) return;
    progress->reported_trials = trial + 1;
    report(course, culprit, flaw);
}

static void call_job(const struct course *course, struct operands *x, double patience) {
    const struct job *job = course->job;
    copy_inputs(x, &course->reference);
    expect_outputs_of(x, &course->reference);
    poison_outputs(x);

    alarm((unsigned)fmin(patience, 1e6));
    progress->is_in_job = true;
    int status = job->signature->run(job, x, 1);
    alarm(0);
    char flaw[FLAW_BYTES];
    if (status != BIGMUL_OK) snprintf(flaw, sizeof flaw, "it returned the status %d", status);
    bool has_failed = status != BIGMUL_OK || find_flaw(job, x, flaw);
    progress->is_in_job = false;

    if (status != BIGMUL_OK && job->owner == OWNER_BIGMUL) {
        progress->tally.refusal = status;
        return;
    }
    progress->tally.calls++;
    if (has_failed) count_failure(course, job->name, flaw);
}

/* The handler runs only once, so the second signal ends the process. */
static void note_fault(int signal, siginfo_t *details, void *context) {
    (void)context;
    progress->fault_address = details->si_addr;
    raise(signal);
}

static _Noreturn void run_child(struct course *course) {
    struct sigaction action = {.sa_sigaction = note_fault, .sa_flags = SA_SIGINFO | SA_RESETHAND};
    sigaction(SIGSEGV, &action, NULL);
    sigaction(SIGBUS, &action, NULL);
    signal(SIGALRM, SIG_DFL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});

    size_t filled = course->trials.count;
    bool is_solved = false;
    double patience = 0;
    for (; progress->call < call_count(course); progress->call++) {
        size_t trial = progress->call / PLACEMENTS, placement = progress->call % PLACEMENTS;
        if (progress->crashes[placement] >= MOST_CRASHES || progress->tally.refusal) continue;
        if (filled != trial) {
            fill_trial(&course->reference, course->trials.items[filled = trial]);
            clock_t start = clock();
            is_solved = solve(&course->reference);
            patience =
                PATIENCE_SECONDS + PATIENCE_FACTOR * (double)(clock() - start) / CLOCKS_PER_SEC;
            if (!is_solved) count_failure(course, "the reference", "it fails the residues");
        }
        if (is_solved) call_job(course, &course->guarded[placement], patience);
    }
    fflush(stdout);
    _exit(EXIT_SUCCESS);
}

static bool explain_fault(const struct operands *x, const char *address, char flaw[FLAW_BYTES]) {
    for (const struct buffer *buffer = x->buffers; buffer < x->buffers + x->buffer_count;
         buffer++) {
        if (address < buffer->mapping || address >= buffer->mapping + buffer->mapped_bytes)
            continue;
        double offset = (double)(address - (const char *)buffer->data);
        long index = (long)floor(offset / (double)item_bytes(buffer));
        if (index >= 0 && (size_t)index < buffer->count)
            snprintf(flaw, FLAW_BYTES, "it changed its input: it wrote to %s %ld of the %s",
                     item_name(buffer), index, buffer->name);
        else
            snprintf(flaw, FLAW_BYTES, "it touched %s %ld of the %s, which has %zu",
                     item_name(buffer), index, buffer->name, buffer->count);
        return true;
    }
    return false;
}

/* Reports why a child ended early, and moves on to the next call. */
static void pass_crash(const struct course *course, int status) {
    size_t placement = progress->call % PLACEMENTS;
    bool has_hung = WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM;
    char flaw[FLAW_BYTES];
    if (has_hung) strcpy(flaw, "it did not return");
    else if (WIFEXITED(status))
        snprintf(flaw, sizeof flaw, "it called exit(%d)", WEXITSTATUS(status));
    else if (!explain_fault(&course->guarded[placement], progress->fault_address, flaw))
        snprintf(flaw, sizeof flaw, "it crashed: %s", strsignal(WTERMSIG(status)));
    report(course, progress->is_in_job ? course->job->name : "the reference", flaw);

    progress->tally.calls++;
    progress->tally.failures++;
    progress->crashes[placement]++;
    progress->call = has_hung ? call_count(course) : progress->call + 1;
    progress->is_in_job = false;
    progress->fault_address = NULL;
}

static void run_children(struct course *course) {
    while (progress->call < call_count(course)) {
        fflush(stdout);
        pid_t child = fork();
        if (child == 0) run_child(course);
        int status;
        if (child < 0 || waitpid(child, &status, 0) < 0)
            die(EXIT_FAILED, "cannot start a process: %s", strerror(errno));
        if (progress->call < call_count(course)) pass_crash(course, status);
    }
}

struct tally run_guarded(const struct job *job, struct shape shape) {
    if (!progress)
        progress =
            mmap(NULL, sizeof *progress, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANON, -1, 0);
    if (progress == MAP_FAILED) die(EXIT_FAILED, "cannot share memory: %s", strerror(errno));
    *progress = (struct progress){0};

    struct course course = {job, .reference = make_operands(job->operation, shape, ON_HEAP)};
    course.trials = list_trials(course.reference.operation, shape);
    for (int placement = 0; placement < PLACEMENTS; placement++)
        course.guarded[placement] = make_operands(job->operation, shape, (enum placement)placement);
    run_children(&course);

    for (int placement = 0; placement < PLACEMENTS; placement++)
        free_operands(&course.guarded[placement]);
    free_operands(&course.reference);
    free(course.trials.items);
    if (progress->tally.failures) count_wrong();
    return progress->tally;
}
