/* Prints rows as they are measured, aligned or as CSV. The cells of the first row name the
 * columns. A NAN is a missing figure. */
#ifndef TABLE_H
#define TABLE_H

#include "job.h"

#include <stdio.h>

/* Before the table begins: it goes to this file too, as CSV. */
void copy_table_to(FILE *file);

/* Names the CPU, the back end and the versions. `legend` tells a reader what the figures mean. */
void begin_table(const struct options *options, const char *legend);

void shape_cell(struct shape shape);
void text_cell(const char *title, const char *text);
void count_cell(const char *title, size_t count);
void time_cell(const char *title, double seconds);       /* CSV: title_ns */
void speedup_cell(const char *title, double speedup);    /* CSV: title_speedup */
void ratio_cell(const char *title, double ratio);        /* CSV: title_ratio */
void bytes_cell(const char *title, double bytes);        /* CSV: title_bytes */
void end_row(void);

/* A line outside the table, "key: value"; in CSV it starts with "# ". */
void note(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* A note for each job that refused the shape, with the reason. */
void note_refusals(const struct jobs *jobs, struct shape shape);

#endif
