/* Reads the command line. */
#ifndef ARGUMENTS_H
#define ARGUMENTS_H

#include "options.h"

/* Dies on a bad argument, and exits after --help. */
struct options parse_options(char **argv);

#endif
