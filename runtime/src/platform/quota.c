#include "platform/quota.h"

#include "platform/cgroup.h"
#include "platform/system.h"

#include <sys/resource.h>
#include <unistd.h>

enum {
    STACK_IF_UNLIMITED = 256 * MIB,
    /* Address space that glibc reserves for a thread that allocates. */
    MALLOC_ARENA = sizeof(long) > 4 ? 64 * MIB : MIB,
};

static size_t as_size(uint64_t amount) { return amount < SIZE_MAX ? (size_t)amount : SIZE_MAX; }

/* The type is int in POSIX, but an unsigned enum in glibc. */
static size_t resource_limit(unsigned char resource) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return SIZE_MAX;
    return as_size(limit.rlim_cur);
}

static size_t address_space(void) {
    return smaller(resource_limit(RLIMIT_AS), resource_limit(RLIMIT_DATA));
}

unsigned hbrt_usable_cpus(struct affinity *affinity) {
    const struct host_state host = hbrt_save_host_state();
    hbrt_process_affinity(affinity);
    const size_t cpus = smaller(affinity->count, as_size(hbrt_cgroup_cpus("")));
    hbrt_restore_host_state(host);
    return (unsigned)larger(cpus, 1);
}

size_t hbrt_usable_memory(void) {
    const struct host_state host = hbrt_save_host_state();
    size_t bytes = smaller(address_space(), as_size(hbrt_cgroup_memory("")));
    const long pages = sysconf(_SC_PHYS_PAGES);
    const long page_size = sysconf(_SC_PAGESIZE);
    if (pages > 0 && page_size > 0) {
        bytes = smaller(bytes, as_size((uint64_t)pages * (uint64_t)page_size));
    }
    hbrt_restore_host_state(host);
    return bytes;
}

size_t hbrt_main_stack_size(void) {
    const size_t limit = resource_limit(RLIMIT_STACK);
    return limit != SIZE_MAX ? limit : smaller(STACK_IF_UNLIMITED, address_space() / 16);
}

size_t hbrt_affordable_threads(void) {
    return address_space() / 3 / add_sizes(hbrt_main_stack_size(), MALLOC_ARENA);
}
