/* What the parts of the `turns` program share. */
#ifndef TURNS_H
#define TURNS_H

#include "../support.h"
#include "turn_kernels.h"

#include <hbgen/abi2.h>
#include <sys/types.h>

/* The deadline is only there to turn a hang into a failure. */
enum { DEADLINE_SECONDS = 200 };

#define LENGTH(array) (sizeof(array) / sizeof *(array))

/* Each list ends with a null name. */
struct mode {
    const char *name;
    void (*run)(void);
};
extern const struct mode effect_modes[], limit_modes[];

typedef void *seeded_check(void *seed);
void on_each_schedule(seeded_check *check);
void from_several_threads(seeded_check *check, uint64_t *seed);

/* Gives later leaves the time to overtake. */
void dawdle(unsigned index);

int exit_status_of(pid_t child);

/* Holds `run(data, number)` back, or does it now. Returns whether it was held. */
bool defer(void (*run)(void *data, uint64_t number), void *data, uint64_t number);

#endif
