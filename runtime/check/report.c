#include "report.h"

#include "lines.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

enum { FAILURE_STATUS = 66 /* as ThreadSanitizer's */, MOST_PAIRS = 256, MOST_REPORTS = 20 };

struct fault {
    const char *function;
    bool is_leftover;
    uintptr_t earlier, later;
    const char *earlier_use, *later_use;
};

struct told {
    bool is_leftover;
    struct source_line earlier, later;
};

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER; /* guards the rest */
static struct fault seen[MOST_PAIRS];
static struct told told[MOST_REPORTS];
static size_t seen_count, told_count;

static bool is_same_line(const struct source_line *a, const struct source_line *b) {
    return strcmp(a->text, b->text) == 0;
}

static bool is_told(const struct told *own) {
    for (const struct told *other = told; other < own; other++) {
        const bool is_same = is_same_line(&other->earlier, &own->earlier) &&
                             is_same_line(&other->later, &own->later);
        const bool is_reversed = is_same_line(&other->earlier, &own->later) &&
                                 is_same_line(&other->later, &own->earlier);
        if (other->is_leftover == own->is_leftover && (is_same || is_reversed)) return true;
    }
    return false;
}

static void tell(const struct fault *fault) {
    struct told *own = &told[told_count];
    own->is_leftover = fault->is_leftover;
    hbck_find_line(fault->earlier, &own->earlier);
    hbck_find_line(fault->later, &own->later);
    if (is_told(own)) return;
    __atomic_store_n(&told_count, told_count + 1, __ATOMIC_RELAXED); /* see has_failed */
    if (fault->is_leftover) {
        (void)fprintf(stderr,
                      "%s: error: broken promise in '%s': this reads a part of a workspace that "
                      "an earlier call or iteration has not restored\n"
                      "%s: note: that one last wrote it here\n",
                      own->later.text, fault->function, own->earlier.text);
    } else {
        (void)fprintf(stderr,
                      "%s: error: broken promise in '%s': this %s races with an earlier call or "
                      "iteration, which it may overlap\n"
                      "%s: note: that one's %s of the same memory is here\n",
                      own->later.text, fault->function, fault->later_use, own->earlier.text,
                      fault->earlier_use);
    }
    (void)fflush(stderr);
}

static void report(struct fault fault) {
    const int error = errno;
    (void)pthread_mutex_lock(&mutex);
    bool is_new = seen_count < MOST_PAIRS && told_count < MOST_REPORTS;
    for (size_t i = 0; is_new && i < seen_count; i++) {
        is_new = seen[i].earlier != fault.earlier || seen[i].later != fault.later ||
                 seen[i].is_leftover != fault.is_leftover;
    }
    if (is_new) {
        seen[seen_count++] = fault;
        tell(&fault);
    }
    (void)pthread_mutex_unlock(&mutex);
    errno = error;
}

void hbck_report_race(const char *function, uintptr_t earlier, enum use earlier_use,
                      const struct access *later) {
    static const char *const uses[] = {[READS] = "read", [WRITES] = "write", [FREES] = "free"};
    report((struct fault){function, false, earlier, later->instruction, uses[earlier_use],
                          uses[later->use]});
}

void hbck_report_leftover(const char *function, uintptr_t writer, uintptr_t reader) {
    report((struct fault){function, true, writer, .later = reader});
}

/* ---- The exit status. A signal handler may ask for it, so it takes no lock. ---- */

static bool has_failed(void) {
    /* Relaxed: a report that races with the exit may as well have come after it. */
    return __atomic_load_n(&told_count, __ATOMIC_RELAXED) != 0;
}

#define EXIT(name)                                                                                 \
    WRAPPER(void, name, int status) { __real_##name(has_failed() ? FAILURE_STATUS : status); }

EXIT(_exit)
EXIT(_Exit)
EXIT(quick_exit)

/* The lowest priority, so that it follows the program's own destructors. */
__attribute__((destructor(101))) static void fail_at_exit(void) {
    if (!has_failed()) return;
    (void)pause_watching();
    (void)fflush(NULL);
    __real__exit(FAILURE_STATUS);
}
