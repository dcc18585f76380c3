/* Logs of held effects. A record is an hbrt_effect pointer and its operands. */
#ifndef HBRT_HELD_H
#define HBRT_HELD_H

#include "platform/system.h"

#include <hbgen/abi3.h>

/* NOLINTNEXTLINE(readability-redundant-declaration): it adds the model, which abi2.h cannot. */
extern _Thread_local hbrt_branch hbrt_here HBRT_FAST_TLS;
/* NOLINTNEXTLINE(readability-redundant-declaration): likewise. */
extern _Thread_local const hbrt_view *hbrt_views HBRT_FAST_TLS;

/* A log stops growing at a small part of the whole, so that a branch far ahead leaves room for
 * those nearer the turn. */
enum { MOST_HELD_PER_WORKER = 4 * MIB, MOST_HELD_IN_A_LOG = 256 * KIB };

struct held_chunk {
    struct held_chunk *next;
    char *top, *end; /* `top` is stale while a thread is writing here */
    char records[];
};

/* All zeros is an empty log. */
struct held_log {
    struct held_chunk *first, *last;
    size_t size; /* of its chunks */
};

static inline bool is_ahead(void) { return (hbrt_here.hbrt_flags & HBRT_AHEAD) != 0; }

static inline size_t held_room(void) {
    return (size_t)(hbrt_here.hbrt_held_end - hbrt_here.hbrt_held_top);
}

/* Between these two, this thread writes to the log. */
void hbrt_load_held(const struct held_log *log);
void hbrt_save_held(struct held_log *log);

/* Makes room in the loaded log. What was set aside at the end of the room stays so. Returns false
 * if the log is full or memory is short. */
bool hbrt_extend_held(struct held_log *log, size_t bytes);

/* Empties `later` onto the end of `log`. */
void hbrt_append_held(struct held_log *log, struct held_log *later);

/* Frees a chunk whose records have been run. */
void hbrt_release_held(struct held_chunk *chunk);

/* In the child of a fork: what the vanished threads held no longer counts. */
void hbrt_forget_held(void);

#endif
