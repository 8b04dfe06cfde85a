/* --plot: the table goes as CSV to bigmul-plot, which lies beside this program. */
#ifndef PLOT_H
#define PLOT_H

#include "options.h"

/* Dies now, and not after the run, if no plot can be drawn. */
void begin_plot(const struct options *options);
void draw_plot(const struct options *options);

#endif
