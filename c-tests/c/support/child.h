/* Child processes, in which the tests run. Each system has its own file. */
#ifndef CHILD_H
#define CHILD_H

#include <stdbool.h>
#include <stddef.h>

enum { NOTE_BYTES = 512, SECONDS_UNTIL_HUNG = 600 };

/* Windows cannot fork. A child there is a new run of this program, at the same address, which gets
 * a copy of only the variables that are marked so. */
#ifdef _WIN32
#define INHERITED __attribute__((section(".inherit")))
#else
#define INHERITED
#endif

/* The first thing that main calls. */
void prepare_for_children(void);
/* NOTE_BYTES that a process shares with its children. */
char *shared_note(void);

/* Runs `body` in a child, and returns its status, which is 0 if all went well. A child that hangs
 * is killed. On Windows `argument` must be null or point at a static variable. */
int run_in_child(void (*body)(void *), void *argument);

bool exited_with(int status, int code);
bool was_aborted(int status);
/* What ended the child, or null if it exited. */
const char *cause_of_crash(int status);

/* A clock that times children: by their CPU time, or on Windows by the wall. */
double seconds_of_children(void);

#endif
