#include "platform/affinity.h"

#include <dirent.h>
#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

static size_t online_cpus(void) {
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (size_t)online : 1;
}

#ifdef HBRT_LINUX

/* Each is null unless the program has an OpenMP runtime; the last, unless that is LLVM's. */
extern int omp_get_num_places(void) __attribute__((weak));
extern int omp_get_place_num_procs(int place) __attribute__((weak));
extern void omp_get_place_proc_ids(int place, int *ids) __attribute__((weak));
extern int kmp_get_affinity_max_proc(void) __attribute__((weak));

static atomic_size_t initial_cpus; /* relaxed: it stands alone */

static void recount(struct affinity *affinity) {
    affinity->count = (size_t)CPU_COUNT_S(sizeof affinity->sets, affinity->sets);
}

static void add_thread(struct affinity *affinity, pid_t thread) {
    struct affinity own;
    if (sched_getaffinity(thread, sizeof own.sets, own.sets) != 0) return;
    CPU_OR_S(sizeof own.sets, affinity->sets, affinity->sets, own.sets);
    recount(affinity);
}

static void add_threads(struct affinity *affinity, size_t online) {
    add_thread(affinity, getpid()); /* in case /proc is out of reach */
    DIR *threads = affinity->count < online ? opendir("/proc/self/task") : NULL;
    if (!threads) return;
    for (const struct dirent *entry = readdir(threads); entry; entry = readdir(threads)) {
        add_thread(affinity, (pid_t)strtol(entry->d_name, NULL, 10));
        if (affinity->count >= online) break;
    }
    closedir(threads);
}

/* Under OMP_PROC_BIND, GNU's OpenMP pins the only thread before any of the program's code runs, and
 * its places are all that remains of the mask. LLVM's pins later, and would do so if it were asked.
 */
static void add_openmp_places(struct affinity *affinity) {
    if (!omp_get_num_places || !omp_get_place_num_procs || !omp_get_place_proc_ids) return;
    if (kmp_get_affinity_max_proc) return;
    for (int place = 0; place < omp_get_num_places(); place++) {
        const int count = omp_get_place_num_procs(place);
        int *ids = count > 0 ? calloc((size_t)count, sizeof *ids) : NULL;
        if (!ids) continue;
        omp_get_place_proc_ids(place, ids);
        for (int i = 0; i < count; i++) {
            CPU_SET_S((size_t)ids[i], sizeof affinity->sets, affinity->sets);
        }
        free(ids);
    }
    recount(affinity);
}

void hbrt_process_affinity(struct affinity *affinity) {
    const size_t online = online_cpus();
    *affinity = (struct affinity){0};
    add_thread(affinity, 0);
    if (affinity->count < online) add_threads(affinity, online);
    if (affinity->count < online) add_openmp_places(affinity);
    if (affinity->count == 0) affinity->count = online;
}

bool hbrt_same_affinity(const struct affinity *a, const struct affinity *b) {
    return CPU_EQUAL_S(sizeof a->sets, a->sets, b->sets);
}

size_t hbrt_own_cpus(void) {
    const int error = errno;
    struct affinity own = {0};
    add_thread(&own, 0);
    errno = error;
    return own.count;
}

static __attribute__((constructor(101))) void note_initial_cpus(void) {
    atomic_store_explicit(&initial_cpus, hbrt_own_cpus(), memory_order_relaxed);
}

size_t hbrt_initial_cpus(void) { return atomic_load_explicit(&initial_cpus, memory_order_relaxed); }

/* It asks first, because sandboxes that allow the question often forbid the change. */
void hbrt_unpin(pthread_t thread, const struct affinity *affinity) {
    struct affinity own;
    if (pthread_getaffinity_np(thread, sizeof own.sets, own.sets) != 0) return;
    if (hbrt_same_affinity(&own, affinity)) return;
    (void)pthread_setaffinity_np(thread, sizeof affinity->sets, affinity->sets);
}

#else

void hbrt_process_affinity(struct affinity *affinity) { affinity->count = online_cpus(); }

bool hbrt_same_affinity(const struct affinity *a, const struct affinity *b) {
    return a->count == b->count;
}

size_t hbrt_own_cpus(void) { return 0; }
size_t hbrt_initial_cpus(void) { return 0; }
void hbrt_unpin(pthread_t thread, const struct affinity *affinity) { (void)thread, (void)affinity; }

#endif
