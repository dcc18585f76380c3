// Messages on standard error: `file:line:col: error: text`, the source line, and a caret.
#ifndef HBGEN_DIAGNOSTICS_H
#define HBGEN_DIAGNOSTICS_H

#include "support/source.h"
#include "support/text.h"

#include <stdbool.h>

typedef enum {
    WARNINGS_SHOWN,
    OLD_WARNINGS_ARE_ERRORS,
    ALL_WARNINGS_ARE_ERRORS,
    WARNINGS_HIDDEN
} WarningPolicy;

void set_warning_policy(WarningPolicy policy);
void report_error(Location where, const char *pattern, ...) PRINTF_LIKE(2, 3);
void report_warning(Location where, const char *pattern, ...) PRINTF_LIKE(2, 3);
// Of a kind that release 1.0.0 lacked. A build that passed then under -Werror must still pass.
void report_new_warning(Location where, const char *pattern, ...) PRINTF_LIKE(2, 3);
// Adds to the message before it, and is hidden with it. A note at the same place as that message
// does not repeat the source line.
void report_note(Location where, const char *pattern, ...) PRINTF_LIKE(2, 3);
bool errors_reported(void);

// During a trial an error is kept, not printed. A warning is printed only if it is new and there is
// a `remark` to add to it, and it never counts as an error. Trials may nest.
void begin_trial(const char *remark);
// Returns its first error, or null.
const char *end_trial(void);

#endif
