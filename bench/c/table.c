#include "table.h"

#include "library.h"
#include "operation.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef __APPLE__
#include <sys/sysctl.h>
#endif

struct line {
    char *text;
    size_t length;
};

/* One place that the table goes to. */
struct sheet {
    FILE *file;
    bool csv, has_header;
    struct line header, row;
};

/* Standard output, and perhaps a copy. One without a file ends the list. */
static struct sheet sheets[3];

static void append(const struct sheet *sheet, struct line *line, int width, const char *text) {
    const char *separator = !line->length ? "" : sheet->csv ? "," : "  ";
    size_t room = (size_t)width + strlen(text) + 3;
    line->text = resize(line->text, line->length + room, 1);
    line->length +=
        (size_t)snprintf(line->text + line->length, room, "%s%*s", separator, width, text);
}

static void cell(struct sheet *sheet, const char *title, const char *csv_suffix, int width,
                 const char *text) {
    char heading[96];
    snprintf(heading, sizeof heading, "%s%s", title, sheet->csv ? csv_suffix : "");
    if (sheet->csv) width = 0;
    else if (width < (int)strlen(heading)) width = (int)strlen(heading);
    if (!sheet->has_header) append(sheet, &sheet->header, width, heading);
    append(sheet, &sheet->row, width, text);
}

static void plain_cell(const char *title, int width, const char *text) {
    for (struct sheet *sheet = sheets; sheet->file; sheet++) cell(sheet, title, "", width, text);
}

/* CSV has all the digits of `value` that may matter. A table has three or more of `value / scale`,
 * and then `unit`. */
static void number_cell(const char *title, const char *csv_suffix, int width, double value,
                        double scale, const char *unit) {
    double shown = value / scale;
    int decimals = shown < 9.995 ? 2 : shown < 99.95 ? 1 : 0;
    for (struct sheet *sheet = sheets; sheet->file; sheet++) {
        char text[48];
        if (isnan(value)) strcpy(text, sheet->csv ? "" : "-");
        else if (sheet->csv)
            snprintf(text, sizeof text, "%.*f", value == floor(value) ? 0 : 3, value);
        else snprintf(text, sizeof text, "%.*f%s", decimals, shown, unit);
        cell(sheet, title, csv_suffix, width, text);
    }
}

void shape_cell(struct shape shape) { plain_cell("limbs", 14, shape_name(shape)); }

void text_cell(const char *title, const char *text) { plain_cell(title, 19, text); }

void count_cell(const char *title, size_t count) {
    char text[24];
    snprintf(text, sizeof text, "%zu", count);
    plain_cell(title, 8, text);
}

void time_cell(const char *title, double seconds) {
    static const char *const UNITS[] = {" ns", " us", " ms", " s "};
    double nanoseconds = seconds * 1e9, scale = 1;
    size_t unit = 0;
    for (; unit < 3 && nanoseconds / scale >= 999.5; unit++) scale *= 1000;
    number_cell(title, "_ns", 8, nanoseconds, scale, UNITS[unit]);
}

void speedup_cell(const char *title, double speedup) {
    number_cell(title, "_speedup", 6, speedup, 1, "x");
}

void ratio_cell(const char *title, double ratio) { number_cell(title, "_ratio", 6, ratio, 1, ""); }

void bytes_cell(const char *title, double bytes) {
    number_cell(title, "_bytes", 9, bytes, 1 << 20, " MiB");
}

void end_row(void) {
    for (struct sheet *sheet = sheets; sheet->file; sheet++) {
        if (!sheet->has_header)
            fprintf(sheet->file, "%s%s\n", sheet->csv ? "" : "\n", sheet->header.text);
        sheet->has_header = true;
        fprintf(sheet->file, "%s\n", sheet->row.text);
        sheet->row.length = 0;
        if (fflush(sheet->file) != 0) die(EXIT_FAILED, "cannot write the table");
    }
}

void note(const char *format, ...) {
    for (struct sheet *sheet = sheets; sheet->file; sheet++) {
        va_list arguments;
        va_start(arguments, format);
        if (sheet->csv) fputs("# ", sheet->file);
        vfprintf(sheet->file, format, arguments);
        fputc('\n', sheet->file);
        va_end(arguments);
    }
}

void note_refusals(const struct jobs *jobs, struct shape shape) {
    for (const struct job *job = jobs->items; job < jobs->items + jobs->count; job++) {
        if (job->status == BIGMUL_OK) continue;
        if (job->owner == OWNER_PEER)
            note("%s at %s: it returned the status %d", job->name, shape_name(shape), job->status);
        else
            note("%s at %s: %s", job->name, shape_name(shape),
                 BIGMUL(bigmul_status_message)(job->status));
    }
}

void copy_table_to(FILE *file) { sheets[1] = (struct sheet){file, .csv = true}; }

static void note_cpu(void) {
    char line[256], model[128] = "unknown";
    int family = 0;
    FILE *file = fopen("/proc/cpuinfo", "r");
    while (file && fgets(line, sizeof line, file) && *line != '\n') {
        sscanf(line, "model name : %127[^\n]", model);
        sscanf(line, "cpu family : %d", &family);
    }
    if (file) fclose(file);
#ifdef __APPLE__
    sysctlbyname("machdep.cpu.brand_string", model, &(size_t){sizeof model - 1}, NULL, 0);
#endif
    /* Virtual machines often hide the model, but not the family. */
    if (family) note("CPU: %s (family %d)", model, family);
    else note("CPU: %s", model);
}

void begin_table(const struct options *options, const char *legend) {
    sheets[0] = (struct sheet){stdout, .csv = options->csv};
    note_cpu();
    note("bigmul: %s, back end %s", BIGMUL(bigmul_version)(), BIGMUL(bigmul_isa)());
    static const char *const SETTINGS[] = {"BIGMUL_THREADS", "BIGMUL_MEMORY_LIMIT",
                                           "BIGMUL_TUNING"};
    for (size_t i = 0; i < sizeof SETTINGS / sizeof *SETTINGS; i++)
        if (getenv(SETTINGS[i])) note("%s: %s", SETTINGS[i], getenv(SETTINGS[i]));
    if (gmp_library) note("GMP: %s", *(const char **)library_symbol(gmp_library, "__gmp_version"));
    else note("GMP: none; products are checked by residues");
    if (options->operation) note("operation: %s", options->operation->name);
    if (!options->csv) puts(legend);
    fflush(stdout);
}
