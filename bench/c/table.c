#include "table.h"

#include "library.h"
#include "operation.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct line {
    char *text;
    size_t length;
};

static bool csv, header_printed;
static struct line header, row;

static void append(struct line *line, int width, const char *text) {
    const char *separator = !line->length ? "" : csv ? "," : "  ";
    line->text = resize(line->text, line->length + (size_t)width + strlen(text) + 3, 1);
    line->length += (size_t)sprintf(line->text + line->length, "%s%*s", separator, width, text);
}

static void cell(const char *title, const char *csv_suffix, int width, const char *text) {
    char heading[96];
    snprintf(heading, sizeof heading, "%s%s", title, csv ? csv_suffix : "");
    if (csv) width = 0;
    else if (width < (int)strlen(heading)) width = (int)strlen(heading);
    if (!header_printed) append(&header, width, heading);
    append(&row, width, text);
}

/* `value` and `unit`; the table shows three digits or more, and CSV all that may matter. */
static void number_cell(const char *title, const char *csv_suffix, int width, double value,
                        const char *unit) {
    char text[48];
    int decimals = value < 9.995 ? 2 : value < 99.95 ? 1 : 0;
    if (isnan(value)) strcpy(text, csv ? "" : "-");
    else if (csv) snprintf(text, sizeof text, "%.*f", value == floor(value) ? 0 : 3, value);
    else snprintf(text, sizeof text, "%.*f%s", decimals, value, unit);
    cell(title, csv_suffix, width, text);
}

void shape_cell(struct shape shape) { cell("limbs", "", 14, shape_name(shape)); }

void text_cell(const char *title, const char *text) { cell(title, "", 19, text); }

void time_cell(const char *title, double seconds) {
    static const char *const UNITS[] = {" ns", " us", " ms", " s "};
    double value = seconds * 1e9;
    size_t unit = 0;
    for (; !csv && unit < 3 && value >= 999.5; unit++) value /= 1000;
    number_cell(title, "_ns", 8, value, UNITS[unit]);
}

void speedup_cell(const char *title, double speedup) {
    number_cell(title, "_speedup", 6, speedup, "x");
}

void ratio_cell(const char *title, double ratio) { number_cell(title, "_ratio", 6, ratio, ""); }

void bytes_cell(const char *title, double bytes) {
    number_cell(title, "_bytes", 9, csv ? bytes : bytes / (1 << 20), " MiB");
}

void end_row(void) {
    if (!header_printed) printf("%s%s\n", csv ? "" : "\n", header.text);
    header_printed = true;
    puts(row.text);
    row.length = 0;
    if (fflush(stdout) != 0) die(EXIT_FAILED, "cannot write the table");
}

void note(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (csv) fputs("# ", stdout);
    vprintf(format, arguments);
    putchar('\n');
    va_end(arguments);
}

void note_refusals(const struct jobs *jobs, struct shape shape) {
    for (const struct job *job = jobs->items; job < jobs->items + jobs->count; job++)
        if (job->status != BIGMUL_OK)
            note("%s at %s: %s", job->name, shape_name(shape),
                 BIGMUL(bigmul_status_message)(job->status));
}

static void note_cpu(void) {
    char line[256], model[128] = "unknown";
    int family = 0;
    FILE *file = fopen("/proc/cpuinfo", "r");
    while (file && fgets(line, sizeof line, file) && *line != '\n') {
        sscanf(line, "model name : %127[^\n]", model);
        sscanf(line, "cpu family : %d", &family);
    }
    if (file) fclose(file);
    /* Virtual machines often hide the model, but not the family. */
    if (family) note("CPU: %s (family %d)", model, family);
    else note("CPU: %s", model);
}

void begin_table(const struct options *options, const char *legend) {
    csv = options->csv;
    note_cpu();
    note("bigmul: %s, back end %s", BIGMUL(bigmul_version)(), BIGMUL(bigmul_isa)());
    static const char *const SETTINGS[] = {"BIGMUL_THREADS", "BIGMUL_MEMORY_LIMIT"};
    for (size_t i = 0; i < sizeof SETTINGS / sizeof *SETTINGS; i++)
        if (getenv(SETTINGS[i])) note("%s: %s", SETTINGS[i], getenv(SETTINGS[i]));
    if (gmp_library) note("GMP: %s", *(const char **)library_symbol(gmp_library, "__gmp_version"));
    else note("GMP: none; products are checked by residues");
    if (options->operation) note("operation: %s", options->operation->name);
    if (!csv) note("%s", legend);
    fflush(stdout);
}
