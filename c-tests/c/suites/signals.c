/* Signals that come while workers run. Jumps out of handlers are in forks_and_jumps.c. */
#include <setjmp.h>
#include <signal.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include "harness.h"

static int signal_to_send;

static job new_threaded_job(int algorithm, size_t n) {
    job j = new_job(MUL_WITH, n, n, RANDOM, RANDOM);
    j.algorithm = algorithm;
    return j;
}

static void send_signal(void) {
    CHECK(kill(getpid(), signal_to_send) == 0);
}

/* The caller cannot leave the phase, since this worker never finishes. */
static void send_signal_and_stall(void) {
    send_signal();
    sleep(60);
    _exit(EXIT_FAILURE);
}

static void multiply_until_killed(void *j) {
    signal(signal_to_send, SIG_DFL);
    workers.on_start = send_signal_and_stall;
    bigmul_set_threads(2);
    run_job(j, new_result(j));
}

TEST(a_signal_without_a_handler_does_not_wait_for_the_workers) {
    const int signals[] = {SIGUSR1, SIGQUIT, SIGINT, SIGTERM, SIGPIPE, SIGXCPU, SIGRTMIN + 3};
    job j = new_threaded_job(BIGMUL_ALGORITHM_NTT, LARGE_LIMBS);
    for (size_t i = 0; i < unless_quick(COUNT(signals), 1); i++) {
        signal_to_send = signals[i];
        int status = run_in_child(multiply_until_killed, &j);
        CHECK_THAT(WIFSIGNALED(status) && WTERMSIG(status) == signals[i],
                   "wait status %#x after signal %d", status, signals[i]);
    }
}

TEST(a_signal_that_the_host_blocks_stays_blocked) {
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, signal_to_send = SIGUSR1);
    CHECK_EQUAL(pthread_sigmask(SIG_SETMASK, &set, NULL), 0);
    workers.on_start = send_signal;
    bigmul_set_threads(2);
    check_and_free(new_threaded_job(BIGMUL_ALGORITHM_NTT, LARGE_LIMBS));
    CHECK(sigpending(&set) == 0 && sigismember(&set, SIGUSR1));
    CHECK_EQUAL(pthread_sigmask(SIG_SETMASK, NULL, &set), 0);
    CHECK(sigismember(&set, SIGUSR1) && !sigismember(&set, SIGUSR2));
}

static sigjmp_buf landing;

static void jump_out(int signal) {
    siglongjmp(landing, signal);
}

TEST(a_thread_can_be_cancelled_again_after_a_jump) {
    static job j;
    j = new_threaded_job(BIGMUL_ALGORITHM_NTT, LARGE_LIMBS);
    signal(signal_to_send = SIGUSR1, jump_out);
    workers.on_start = send_signal;
    bigmul_set_threads(2);
    if (!sigsetjmp(landing, 1)) {
        run_job(&j, new_result(&j));
        CHECK_THAT(false, "the signal never arrived");
    }
    int state;
    CHECK_EQUAL(pthread_setcancelstate(PTHREAD_CANCEL_ENABLE, &state), 0);
    CHECK_EQUAL(state, PTHREAD_CANCEL_ENABLE);
}

static volatile double last_tick, longest_wait;
static volatile sig_atomic_t ticks_beside_workers;

static double cpu_seconds(void) {
    struct timespec time;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

static void tick(int signal) {
    (void)signal;
    double now = cpu_seconds();
    longest_wait = MAX(longest_wait, now - last_tick);
    last_tick = now;
    ticks_beside_workers += workers.running > 0;
}

/* A profiler's timer ticks throughout. The waits are in the CPU time of both workers together,
 * which a busy machine does not lengthen, so 0.4 s of it is 0.2 s on the clock. */
static void check_waits(job j) {
    limb *rp = new_result(&j);
    signal(SIGPROF, tick);
    bigmul_set_threads(2);
    longest_wait = 0;
    last_tick = cpu_seconds();
    CHECK(setitimer(ITIMER_PROF, &(struct itimerval){{0, 1000}, {0, 1000}}, NULL) == 0);
    workers.requested = 0;
    CHECK_EQUAL(run_job(&j, rp), BIGMUL_OK);
    CHECK(setitimer(ITIMER_PROF, &(struct itimerval){0}, NULL) == 0);
    tick(SIGPROF);
    CHECK(workers.requested > 0);
    CHECK_EQUAL(ticks_beside_workers, 0);
    CHECK_THAT(longest_wait < 0.4, "a signal waited for %.2f s of work", longest_wait);
    CHECK(residues_agree(rp, j.up, j.un, j.vp, j.vn));
    free_result(&j, rp);
    free_job(&j);
}

static void skip_where_jobs_are_longer(void) {
#ifdef __SANITIZE_ADDRESS__
    skip("the sanitizer makes every job longer");
#endif
    if (options.quick) skip("an emulator makes every job longer");
}

static void check_waits_of_square(int algorithm, size_t n) {
    skip_where_jobs_are_longer();
    job j = new_square_job(MUL_WITH, n, RANDOM);
    j.algorithm = algorithm;
    check_waits(j);
}

/* On the scalar back ends the longest phase of each of these takes more than is allowed. */
TEST(a_handler_runs_soon_during_the_ntt) {
    check_waits_of_square(BIGMUL_ALGORITHM_NTT, 6000000);
}

TEST(a_handler_runs_soon_during_the_complex_fft_and_fft_ntt) {
    check_waits_of_square(BIGMUL_ALGORITHM_AUTO, 50000);
    check_waits_of_square(BIGMUL_ALGORITHM_FFT_NTT, 6000000);
}

TEST(a_handler_runs_soon_during_lopsided_and_school_products) {
    skip_where_jobs_are_longer();
    check_waits(new_job(MUL, 12000000, 100000, RANDOM, RANDOM));
    check_waits(new_threaded_job(BIGMUL_ALGORITHM_SCHOOLBOOK, 50000));
}

TEST(a_handler_runs_soon_during_schoenhage_strassen) {
    check_waits_of_square(BIGMUL_ALGORITHM_SCHOENHAGE_STRASSEN, 4000000);
}
