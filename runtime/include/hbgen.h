/* hbgen's annotations, and the functions that control its runtime. Without hbgen the annotations
 * vanish, and the file is the plain serial program. */
#ifndef HBGEN_H
#define HBGEN_H

#ifdef __HBGEN__
#define HB_PARALLEL __attribute__((__annotate__("hbgen parallel")))
#define HB_PARALLEL_UNCHECKED __attribute__((__annotate__("hbgen unchecked")))
#define HB_SEARCH __attribute__((__annotate__("hbgen search")))
#define HB_ITERATIVE __attribute__((__annotate__("hbgen iterative")))
#else
#define HB_PARALLEL
#define HB_PARALLEL_UNCHECKED
#define HB_SEARCH
#define HB_ITERATIVE
#endif

#define HB_FOR for
#define HB_SYNC ((void)0)
#define HB_ORDERED
#define HB_WORKSPACE(pointer, count) ((void)(0 ? ((void)(pointer), (void)(count)) : (void)0))
#define HB_BOUND(lvalue) ((void)(0 ? (void)(lvalue) : (void)0))

/* ---- The runtime. None of this needs to be called. ---- */

#ifdef __GNUC__
#define HBRT_API __attribute__((__visibility__("default")))
#else
#define HBRT_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Each setter overrides its variable for later calls. A zero restores the built-in default. */
HBRT_API void hbrt_set_workers(unsigned count);                       /* HB_WORKERS */
HBRT_API void hbrt_set_beat_microseconds(unsigned long microseconds); /* HB_BEAT=100us */
HBRT_API void hbrt_set_beat_steps(unsigned long steps);               /* HB_BEAT=N */
HBRT_API void hbrt_set_max_stack(unsigned long bytes);                /* HB_MAX_STACK */
HBRT_API void hbrt_set_stats(int print_at_exit);                      /* HB_STATS */
HBRT_API void hbrt_set_profile(int measure);                          /* HB_PROFILE */

/* HB_TRACE. Completes any earlier trace; a null path starts no new one. Returns 0, or -1 with errno
 * set if the file cannot be opened. */
HBRT_API int hbrt_set_trace(const char *path);

/* Totals since the program started, or since hbrt_reset_stats. */
typedef struct hbrt_stats {
    unsigned workers;
    unsigned long beats;
    unsigned long promotions;
    unsigned long steals;
    unsigned long peak_frame_bytes;
    double work_seconds; /* processor time of the calls made while profiling */
    double span_seconds; /* the part of it on their critical paths */
} hbrt_stats;

HBRT_API void hbrt_get_stats(hbrt_stats *stats);
HBRT_API void hbrt_reset_stats(void);

/* One more of those totals: how often a thread looked in another's deque, and got no task. */
HBRT_API unsigned long hbrt_get_failed_steals(void);

/* Runs, on any thread, in place of the message that frame memory has run out. If it returns, the
 * program aborts. The setter returns the previous handler; null stands for the default. */
typedef void hbrt_out_of_memory_handler(const char *function, const char *cause);
HBRT_API hbrt_out_of_memory_handler *
hbrt_set_out_of_memory_handler(hbrt_out_of_memory_handler *handler);

/* Ends the workers, completes the trace and frees all of the runtime's memory. No thread may be in
 * a transformed function meanwhile. A later call starts the runtime again. */
HBRT_API void hbrt_shutdown(void);

#ifdef __cplusplus
}
#endif

#endif
