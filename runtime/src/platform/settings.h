/* The values of the HB_* variables. Every access is relaxed: each setting stands alone, and a
 * change only has to reach the calls that follow it. */
#ifndef HBRT_SETTINGS_H
#define HBRT_SETTINGS_H

#include <hbgen/abi3.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { DEFAULT_BEAT = 100 * 1000, MOST_WORKERS = 4096 };
#define LONGEST_BEAT ((uint64_t)1 << 44) /* hours, in either unit */

struct settings {
    _Atomic int64_t beat; /* nanoseconds if positive; otherwise minus the number of steps */
    atomic_uint workers;  /* 0 until the default is needed, since finding it takes system calls */
    atomic_size_t max_stack; /* likewise */
    atomic_bool stats;
    atomic_bool profile;
    atomic_bool trace;
};

extern struct settings hbrt_settings;

#define SETTING(name) atomic_load_explicit(&hbrt_settings.name, memory_order_relaxed)
#define CHANGE_SETTING(name, value)                                                                \
    atomic_store_explicit(&hbrt_settings.name, value, memory_order_relaxed)

/* In place of CHANGE_SETTING. */
void hbrt_change_beat(int64_t beat);
void hbrt_change_profile(bool on);
void hbrt_change_trace(bool on);

void hbrt_note_variables_read(void);

unsigned hbrt_worker_count(void);
void hbrt_set_worker_count(unsigned count); /* after 0, the default is found afresh */
size_t hbrt_max_stack(void);

#endif
