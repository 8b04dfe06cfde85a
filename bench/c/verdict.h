/* Finding the right result, and saying how another differs from it. */
#ifndef VERDICT_H
#define VERDICT_H

#include "job.h"

enum { FLAW_BYTES = 200 };

/* Writes the right outputs by GMP, or else by bigmul. Fails if neither passes the residues. */
bool solve(struct operands *operands);

/* If the outputs of the job's last call are not the expected ones, says where they first differ. */
bool find_flaw(const struct job *job, struct operands *operands, char flaw[FLAW_BYTES]);

/* Prints one line on standard error, and makes the run end in failure. */
void report_wrong(const char *culprit, const struct operands *operands, const char *inputs,
                  const char *flaw);

/* The same for a line that a child process has printed. */
void count_wrong(void);
bool was_anything_wrong(void);

/* Checks the job's last call on random operands, reports a flaw, and mends inputs that it changed.
 * If `keeps`, the first right result is copied, and later ones are simply compared with it. */
bool check_result(const struct job *job, struct operands *operands, bool keeps);

#endif
