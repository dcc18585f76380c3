#include "strands/workspaces.h"

#include "memory/memory.h"

#include <string.h>

/* So that no two threads' copies share a cache line. */
enum { LEAST_ALIGNMENT = 64 };
/* Zeros that follow a workspace in a copy, for a terminator that its count leaves out. */
enum { GAP = 8 };
/* A pointer just past that terminator must not be one to the next workspace. */
enum { SPACING = GAP + 1 };

struct copy {
    size_t size; /* with this header */
    char *bytes;
    char flags[]; /* as they were when a step was given it */
};

static uintptr_t start_of(const hbrt_workspace *workspace) {
    return (uintptr_t)workspace->hbrt_start;
}

static size_t alignment_of(const struct call *call) {
    size_t alignment = LEAST_ALIGNMENT;
    for (unsigned i = 0; i < call->workspace_count; i++)
        alignment = larger(alignment, call->workspaces[i].hbrt_alignment);
    return alignment;
}

static size_t flag_bytes(const struct call *call) {
    size_t bytes = 0;
    for (unsigned i = 0; i < call->flag_count; i++)
        bytes = add_sizes(bytes, call->flags[i].hbrt_bytes);
    return bytes;
}

/* Workspaces that touch or overlap do so in a copy too, and a gap follows any other. Each keeps its
 * place in a cache line. */
static size_t lay_out(const struct call *call) {
    const size_t alignment = alignment_of(call);
    unsigned placed = 0;
    uintptr_t end = 0;
    size_t size = 0;
    for (unsigned round = 0; round < call->workspace_count; round++) {
        hbrt_workspace *lowest = &call->workspaces[__builtin_ctz(~placed)];
        for (unsigned i = 0; i < call->workspace_count; i++) {
            hbrt_workspace *other = &call->workspaces[i];
            if (!(placed >> i & 1) && start_of(other) < start_of(lowest)) lowest = other;
        }
        placed |= 1U << (lowest - call->workspaces);
        const uintptr_t start = start_of(lowest);
        lowest->hbrt_offset =
            round > 0 && start <= end
                ? size - (end - start)
                : add_sizes(size, SPACING + ((start - size - SPACING) & (alignment - 1)));
        size = larger(size, add_sizes(lowest->hbrt_offset, lowest->hbrt_bytes));
        end = larger(end, add_sizes(start, lowest->hbrt_bytes));
    }
    size = add_sizes(size, flag_bytes(call));
    return add_sizes(size, (2 * sizeof(struct copy)) + alignment + LEAST_ALIGNMENT);
}

size_t hbrt_copy_size(struct call *call) {
    if (!call->copy_size) call->copy_size = lay_out(call);
    return call->copy_size;
}

struct copy *hbrt_place_copy(const struct call *call, char *room) {
    struct copy *copy = (void *)align_up(room, _Alignof(struct copy));
    copy->size = call->copy_size;
    copy->bytes = align_up(copy->flags + flag_bytes(call), alignment_of(call));
    return copy;
}

struct copy *hbrt_make_copy(struct call *call) {
    char *room = hbrt_allocate(hbrt_copy_size(call), OPTIONAL);
    return room ? hbrt_place_copy(call, room) : NULL;
}

void hbrt_free_copy(struct copy *copy) {
    if (copy) hbrt_release(copy, copy->size);
}

static char *place_in(const struct copy *copy, const hbrt_workspace *workspace) {
    return copy ? copy->bytes + workspace->hbrt_offset : workspace->hbrt_start;
}

struct copy_base hbrt_base_of(const struct copy *copy) {
    return (struct copy_base){copy ? (uintptr_t)copy->bytes : 0};
}

static uintptr_t address_in(struct copy_base base, const hbrt_workspace *workspace) {
    return base.address ? base.address + workspace->hbrt_offset : start_of(workspace);
}

/* The `reach` addresses that follow a workspace count as its own. */
static const hbrt_workspace *workspace_at(const struct call *call, struct copy_base base,
                                          uintptr_t address, size_t reach) {
    for (unsigned i = 0; i < call->workspace_count; i++) {
        const hbrt_workspace *workspace = &call->workspaces[i];
        const size_t offset = address - address_in(base, workspace);
        if (workspace->hbrt_start && offset < workspace->hbrt_bytes + reach) return workspace;
    }
    return NULL;
}

uintptr_t hbrt_move_pointer(const struct call *call, uintptr_t address, bool is_end,
                            struct copy_base from, const struct copy *to) {
    const struct copy_base target = hbrt_base_of(to);
    if (from.address == target.address) return address;
    /* A gap follows each workspace of a copy, so nothing else can lie there. */
    const hbrt_workspace *workspace =
        workspace_at(call, from, address, from.address ? SPACING : is_end);
    if (!workspace) return address;
    return address - address_in(from, workspace) + address_in(target, workspace);
}

bool hbrt_points_into(const struct call *call, const struct copy *copy, uintptr_t address) {
    return workspace_at(call, hbrt_base_of(copy), address, 1) != NULL;
}

bool hbrt_ends_original(const struct call *call, uintptr_t address) {
    return hbrt_points_into(call, NULL, address) &&
           !workspace_at(call, hbrt_base_of(NULL), address, 0);
}

static char *holder_in(const struct call *call, const struct copy *copy,
                       const hbrt_workspace *held) {
    const hbrt_workspace *around =
        workspace_at(call, hbrt_base_of(NULL), (uintptr_t)held->hbrt_holder, 0);
    if (!around || !held->hbrt_start) return NULL;
    return place_in(copy, around) + ((uintptr_t)held->hbrt_holder - start_of(around));
}

static uintptr_t word_at(const char *place) {
    uintptr_t word = 0;
    memcpy(&word, place, sizeof word);
    return word;
}

void hbrt_copy_workspaces(const struct call *call, struct copy *to, const struct copy *from) {
    const hbrt_workspace *const end = call->workspaces + call->workspace_count;
    /* First, since a workspace that touches another lies where the gap would. */
    for (const hbrt_workspace *workspace = call->workspaces; to && workspace < end; workspace++)
        memset(place_in(to, workspace) + workspace->hbrt_bytes, 0, GAP);
    for (const hbrt_workspace *workspace = call->workspaces; workspace < end; workspace++) {
        if (workspace->hbrt_start)
            memcpy(place_in(to, workspace), place_in(from, workspace), workspace->hbrt_bytes);
    }
    /* Code in another file may have advanced such a pointer, or swapped two. */
    for (const hbrt_workspace *workspace = call->workspaces; workspace < end; workspace++) {
        const char *holder = holder_in(call, from, workspace);
        if (!holder) continue;
        const uintptr_t moved =
            hbrt_move_pointer(call, word_at(holder), true, hbrt_base_of(from), to);
        memcpy(holder_in(call, to, workspace), &moved, sizeof moved);
    }
}

/* Only the step knew where its copy lies, so a word with such an address was made from a pointer.
 */
void hbrt_take_over_workspaces(const struct call *call, struct copy *to, const struct copy *from) {
    const struct copy_base base = hbrt_base_of(from);
    hbrt_copy_workspaces(call, to, from);
    for (unsigned i = 0; i < call->workspace_count; i++) {
        const hbrt_workspace *workspace = &call->workspaces[i];
        if (!workspace->hbrt_holds_pointers || !workspace->hbrt_start) continue;
        const size_t stride = smaller(workspace->hbrt_alignment, sizeof(uintptr_t));
        for (size_t at = 0; at + sizeof(uintptr_t) <= workspace->hbrt_bytes; at += stride) {
            const uintptr_t address = word_at(place_in(from, workspace) + at);
            const uintptr_t moved = hbrt_move_pointer(call, address, false, base, to);
            if (moved != address) memcpy(place_in(to, workspace) + at, &moved, sizeof moved);
        }
    }
}

static bool is_holder(const struct call *call, const struct copy *copy, const char *word) {
    for (unsigned i = 0; i < call->workspace_count; i++) {
        if (holder_in(call, copy, &call->workspaces[i]) == word) return true;
    }
    return false;
}

/* Any word that looks like such a pointer is taken for one, which costs only speed. */
bool hbrt_has_stray_pointer(const struct call *call, const struct copy *copy) {
    for (unsigned i = 0; i < call->workspace_count; i++) {
        const hbrt_workspace *workspace = &call->workspaces[i];
        const char *holder = holder_in(call, copy, workspace);
        if (holder && !hbrt_points_into(call, copy, word_at(holder))) return true;
        if (!workspace->hbrt_holds_pointers || !workspace->hbrt_start) continue;
        const size_t stride = smaller(workspace->hbrt_alignment, sizeof(uintptr_t));
        for (size_t at = 0; at + sizeof(uintptr_t) <= workspace->hbrt_bytes; at += stride) {
            const char *word = place_in(copy, workspace) + at;
            if (hbrt_points_into(call, copy, word_at(word)) && !is_holder(call, copy, word))
                return true;
        }
    }
    return false;
}

/* Null if it lies behind a null pointer. */
static const char *flag_in(const struct call *call, const struct copy *copy,
                           const hbrt_flag *flag) {
    const hbrt_workspace *around = workspace_at(call, hbrt_base_of(NULL), flag->hbrt_place, 0);
    return around ? place_in(copy, around) + (flag->hbrt_place - start_of(around)) : NULL;
}

void hbrt_note_flags(const struct call *call, struct copy *copy) {
    char *noted = copy->flags;
    for (unsigned i = 0; i < call->flag_count; noted += call->flags[i++].hbrt_bytes) {
        const char *flag = flag_in(call, copy, &call->flags[i]);
        if (flag) memcpy(noted, flag, call->flags[i].hbrt_bytes);
    }
}

bool hbrt_has_flags_of(const struct call *call, const struct copy *copy, const struct copy *step) {
    const char *noted = step->flags;
    for (unsigned i = 0; i < call->flag_count; noted += call->flags[i++].hbrt_bytes) {
        const char *flag = flag_in(call, copy, &call->flags[i]);
        if (flag && memcmp(noted, flag, call->flags[i].hbrt_bytes) != 0) return false;
    }
    return true;
}

void hbrt_aim_aliases(struct aliases *saved, const struct call *call, const struct copy *copy) {
    saved->count = 0;
    for (unsigned i = 0; i < call->workspace_count; i++) {
        const hbrt_workspace *workspace = &call->workspaces[i];
        if (!workspace->hbrt_alias) continue;
        void **alias = saved->places[saved->count] = workspace->hbrt_alias();
        saved->before[saved->count++] = *alias;
        *alias = place_in(copy, workspace);
    }
}

void hbrt_restore_aliases(const struct aliases *saved) {
    for (unsigned i = saved->count; i--;) *saved->places[i] = saved->before[i];
}
