/* Each pair of lines is reported once, and the program goes on. Its exit status will be a failure.
 * These are called unwatched. */
#ifndef HBRT_CHECK_REPORT_H
#define HBRT_CHECK_REPORT_H

#include "accesses.h"

void hbck_report_race(const char *function, uintptr_t earlier, enum use earlier_use,
                      const struct access *later);
void hbck_report_leftover(const char *function, uintptr_t writer, uintptr_t reader);

#endif
