// Runs the compiler, and ends as it ended.
#ifndef HBGEN_PROCESS_H
#define HBGEN_PROCESS_H

#include "support/list.h"

#include <stdbool.h>

typedef struct {
    int status;
    int signal; // zero unless one ended it, or came for hbgen meanwhile
} Ending;

// Becomes that program. Returns, with a message, only if it cannot be started.
Ending replace_process(Strings words);

// Until they are released, the signals that would end hbgen wait, so that it can clear up.
void hold_interrupts(void);
// Passes any of those signals on to the program. Its standard output goes to `output`, if not null.
Ending run_program(Strings words, const char *output);
// If the ending has a signal, that ends hbgen too.
void release_interrupts(Ending ending);

// Runs a program unseen. Returns the first line of its output, or null if it fails.
const char *answer_of(Strings words);

#endif
