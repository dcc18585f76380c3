#include "strands/segment.h"

#include "memory/memory.h"

#include <string.h>

/* Enough for a result or two, so that most segments allocate no log. */
enum { LEAST_LOG = 32 };

static size_t first_chunk_size(const hbrt_machine *machine) {
    return larger(machine->hbrt_frame_size, LEAST_LOG);
}

static size_t task_size(const hbrt_machine *machine) {
    return sizeof(struct segment) + first_chunk_size(machine);
}

static size_t join_size(const hbrt_machine *machine) {
    return sizeof(struct join) + first_chunk_size(machine) + machine->hbrt_frame_size;
}

static void init_segment(struct segment *segment, const hbrt_machine *machine) {
    char *log = (char *)(segment + 1);
    *segment = (struct segment){
        .pending = 1,
        .last_chunk = &segment->first_chunk,
        .first_chunk = {.start = log, .top = log, .end = log + first_chunk_size(machine)},
    };
}

struct segment *hbrt_make_segment(const hbrt_machine *machine) {
    struct segment *task = hbrt_allocate(task_size(machine), OPTIONAL);
    if (task) init_segment(task, machine);
    return task;
}

struct join *hbrt_make_join(const hbrt_machine *machine) {
    struct join *join = hbrt_allocate(join_size(machine), OPTIONAL);
    if (!join) return NULL;
    memset(join, 0, offsetof(struct join, first));
    init_segment(&join->first, machine);
    join->first.join = join;
    return join;
}

static void free_log(struct segment *segment) {
    for (struct log_chunk *chunk = segment->first_chunk.next; chunk;) {
        struct log_chunk *next = chunk->next;
        hbrt_release(chunk, (size_t)(chunk->end - (char *)chunk));
        chunk = next;
    }
    for (struct storage *storage = segment->storage; storage;) {
        struct storage *next = storage->next;
        hbrt_release(storage, storage->size);
        storage = next;
    }
}

void hbrt_free_segment(struct segment *task, const hbrt_machine *machine) {
    free_log(task);
    hbrt_free_copy(task->copy);
    hbrt_release(task, task_size(machine));
}

void hbrt_free_join(struct join *join, const hbrt_machine *machine) {
    for (struct segment *task = next_segment(&join->first); task;) {
        struct segment *next = next_segment(task);
        hbrt_free_segment(task, machine);
        task = next;
    }
    free_log(&join->first);
    hbrt_release(join, join_size(machine));
}
