/* Private totals. While a branch is ahead, each open total has the room for its record set aside in
 * the log, so that closing neither fails nor waits. */
#ifndef HBRT_TOTALS_H
#define HBRT_TOTALS_H

#include "effects/held.h"

struct total_operands {
    void *place;
    uint64_t value;
    unsigned fold, width;
};

enum { TOTAL_RECORD = sizeof(hbrt_effect *) + sizeof(struct total_operands) };

/* As hbrt_open_total. It needs the turn, or room for one record. */
void hbrt_start_total(hbrt_total *total, void *place, enum hbrt_fold fold, size_t width);

#endif
