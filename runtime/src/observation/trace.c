/* Events come about once per beat, so one buffer under one lock serves. It is not a stdio stream,
 * because the child of a fork would flush that a second time. */
#include "observation/trace.h"

#include "observation/observer.h"
#include "platform/settings.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

enum { LONGEST_PIECE = 512, NO_FILE = -1 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int file = NO_FILE;
static struct {
    unsigned number; /* of traces opened so far */
    uint64_t origin;
    bool failed;
    size_t length;
    char buffer[32 * KIB];
} trace;

void hbrt_lock_trace(void) { pthread_mutex_lock(&lock); }
void hbrt_unlock_trace(void) { pthread_mutex_unlock(&lock); }

static void flush(void) {
    const struct host_state host = hbrt_save_host_state();
    for (size_t done = 0; done < trace.length && !trace.failed;) {
        const ssize_t written = write(file, trace.buffer + done, trace.length - done);
        if (written > 0) {
            done += (size_t)written;
        } else if (written == 0 || errno != EINTR) {
            trace.failed = true;
            hbrt_say("cannot write the rest of the trace");
        }
    }
    trace.length = 0;
    hbrt_restore_host_state(host);
}

static __attribute__((format(printf, 1, 2))) void append(const char *format, ...) {
    if (sizeof trace.buffer - trace.length < LONGEST_PIECE) flush();
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(trace.buffer + trace.length, LONGEST_PIECE, format, arguments);
    va_end(arguments);
    if (length > 0) trace.length += smaller((size_t)length, LONGEST_PIECE - 1);
}

/* In microseconds. Not %f, whose decimal point depends on the locale. */
static void append_time(const char *key, uint64_t nanoseconds) {
    append(",\"%s\":%" PRIu64 ".%03" PRIu64, key, nanoseconds / 1000, nanoseconds % 1000);
}

static void drop_file(void) {
    const struct host_state host = hbrt_save_host_state();
    hbrt_change_trace(false);
    if (file != NO_FILE) close(file);
    file = NO_FILE;
    trace.length = 0;
    hbrt_restore_host_state(host);
}

void hbrt_forget_trace(void) { drop_file(); }

void hbrt_close_trace(void) {
    if (!SETTING(trace)) return;
    hbrt_lock_trace();
    if (file != NO_FILE) {
        append("\n]}\n");
        flush();
        drop_file();
    }
    hbrt_unlock_trace();
}

bool hbrt_open_trace(const char *path) {
    struct host_state host = hbrt_save_host_state();
    const int opened = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (opened < 0) host.error = errno;
    hbrt_restore_host_state(host);
    if (opened < 0) return false;

    hbrt_lock_trace();
    drop_file();
    file = opened;
    trace.number++;
    trace.origin = hbrt_now();
    trace.failed = false;
    append("{\"traceEvents\":[\n"
           "{\"name\":\"process_name\",\"ph\":\"M\",\"pid\":1,\"args\":{\"name\":\"hbgen\"}}");
    hbrt_change_trace(true);
    hbrt_unlock_trace();
    return true;
}

/* Needs the lock. Leaves the event's object open. */
static void begin_event(const char *name, const char *category, uint64_t time) {
    struct observer *thread = hbrt_this_observer;
    if (thread->named_in_trace != trace.number) {
        thread->named_in_trace = trace.number;
        append(",\n{\"name\":\"thread_name\",\"ph\":\"M\",\"pid\":1,\"tid\":%u,"
               "\"args\":{\"name\":\"%s %u\"}}",
               thread->number, thread->in_pool ? "worker" : "caller", thread->number);
    }
    append(",\n{\"name\":\"%.200s\",\"cat\":\"%s\",\"pid\":1,\"tid\":%u", name, category,
           thread->number);
    append_time("ts", time - trace.origin);
}

uint64_t hbrt_trace_clock(void) { return SETTING(trace) ? hbrt_now() : 0; }

void hbrt_trace_slice(const char *name, const char *category, uint64_t start) {
    if (!SETTING(trace)) return;
    const uint64_t end = hbrt_now();
    hbrt_lock_trace();
    if (file != NO_FILE && end >= trace.origin) {
        if (start < trace.origin) start = trace.origin;
        begin_event(name, category, start);
        append_time("dur", end - start);
        append(",\"ph\":\"X\"}");
    }
    hbrt_unlock_trace();
}

void hbrt_trace_instant(const char *name) {
    if (!SETTING(trace)) return;
    hbrt_lock_trace();
    if (file != NO_FILE) {
        begin_event(name, "scheduler", hbrt_now());
        append(",\"ph\":\"i\",\"s\":\"t\"}");
    }
    hbrt_unlock_trace();
}
