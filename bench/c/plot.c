#include "plot.h"

#include "library.h"
#include "modes.h"
#include "operation.h"
#include "table.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static char *plotter;
static FILE *csv;

/* Leaves an old picture as it is, and no empty new one. */
static bool can_write(const char *path) {
    int file = open(path, O_WRONLY | O_CREAT | O_EXCL, 0666);
    if (file >= 0) unlink(path);
    else if (errno == EEXIST) file = open(path, O_WRONLY);
    return file >= 0 && close(file) == 0;
}

void begin_plot(const struct options *options) {
    plotter = beside_program(options, "bigmul-plot");
    if (access(plotter, X_OK) != 0)
        die(EXIT_FAILED, "--plot needs %s, which `make lab` builds: %s", plotter, strerror(errno));
    if (!can_write(options->plot))
        die(EXIT_FAILED, "cannot write %s: %s", options->plot, strerror(errno));
    if (!(csv = tmpfile())) die(EXIT_FAILED, "cannot make a temporary file: %s", strerror(errno));
    copy_table_to(csv);
}

void draw_plot(const struct options *options) {
    bool has_gmp = gmp_library && (!options->operation || options->operation->gmp.symbol);
    const char *kind = has_gmp && options->mode != &RACE_MODE ? "speedup" : "race";
    fflush(stdout);
    rewind(csv);
    pid_t child = fork();
    if (child == 0) {
        dup2(fileno(csv), STDIN_FILENO);
        execl(plotter, plotter, kind, "-", options->plot, (char *)NULL);
        die(EXIT_FAILED, "cannot run %s: %s", plotter, strerror(errno));
    }
    int status;
    if (child < 0 || waitpid(child, &status, 0) < 0 || status != 0)
        die(EXIT_FAILED, "%s was not drawn", options->plot);
}
