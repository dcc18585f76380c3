#ifndef HBRT_CGROUP_H
#define HBRT_CGROUP_H

#include <stdint.h>

/* The tightest limit on the process's control group or any above it, in version 1 or 2; UINT64_MAX
 * if there is none. /proc and /sys are looked for under `root`. */
uint64_t hbrt_cgroup_cpus(const char *root);
uint64_t hbrt_cgroup_memory(const char *root);

#endif
