/* HB_TRACE: a timeline in Chrome's trace format. While none is open, an event costs one load. */
#ifndef HBRT_TRACE_H
#define HBRT_TRACE_H

#include <stdbool.h>
#include <stdint.h>

/* Sets errno on failure. */
bool hbrt_open_trace(const char *path);
void hbrt_close_trace(void);

/* The start of a slice, which ends when it is recorded. */
uint64_t hbrt_trace_clock(void);
void hbrt_trace_slice(const char *name, const char *category, uint64_t start);
void hbrt_trace_instant(const char *name);

void hbrt_lock_trace(void);
void hbrt_unlock_trace(void);

/* In the child of a fork: the file stays the parent's. */
void hbrt_forget_trace(void);

#endif
