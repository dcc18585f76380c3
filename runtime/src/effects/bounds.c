/* Views are written under the lock. They are read without it, and any value will do, so relaxed. */
#include "effects/bounds.h"

#include <limits.h>
#include <string.h>

#define READ_AS(type, place, value)                                                                \
    do {                                                                                           \
        type number;                                                                               \
        memcpy(&number, place, sizeof number);                                                     \
        (value) = number;                                                                          \
    } while (0)

static hbrt_index true_value(const hbrt_bound *bound) {
    const void *place = bound->hbrt_place;
    if (bound->hbrt_number == HBRT_FLOATING && bound->hbrt_bytes == sizeof(float)) {
        float narrow = 0;
        memcpy(&narrow, place, sizeof narrow);
        return hbrt_double_to_bits((double)narrow);
    }
    uint64_t value = 0;
    switch (bound->hbrt_bytes) {
    case sizeof(uint8_t): READ_AS(uint8_t, place, value); break;
    case sizeof(uint16_t): READ_AS(uint16_t, place, value); break;
    case sizeof(uint32_t): READ_AS(uint32_t, place, value); break;
    default: READ_AS(uint64_t, place, value); break;
    }
    const uint64_t sign = (uint64_t)1 << ((CHAR_BIT * bound->hbrt_bytes) - 1);
    return bound->hbrt_number == HBRT_SIGNED ? (value ^ sign) - sign : value;
}

static bool is_less(enum hbrt_number number, hbrt_index a, hbrt_index b) {
    if (number == HBRT_FLOATING) return hbrt_bits_to_double(a) < hbrt_bits_to_double(b);
    return number == HBRT_SIGNED ? (int64_t)a < (int64_t)b : a < b;
}

static bool is_news(const hbrt_bound *bound, const hbrt_view *view, hbrt_index value) {
    const hbrt_index old = __atomic_load_n(&view->hbrt_value, __ATOMIC_RELAXED);
    switch (bound->hbrt_direction) {
    case HBRT_ONLY_DOWN: return is_less(bound->hbrt_number, value, old);
    case HBRT_ONLY_UP: return is_less(bound->hbrt_number, old, value);
    case HBRT_ANY_WAY: break;
    }
    return value != old;
}

static void show(struct stretch *own, unsigned index, hbrt_index value, bool is_for_later_ones) {
    const hbrt_bound *bound = &own->turns->call->bounds[index];
    pthread_mutex_lock(&own->turns->lock);
    for (struct stretch *to = own; to; to = is_for_later_ones ? to->next : NULL) {
        hbrt_view *view = &to->views[index];
        if (is_news(bound, view, value))
            __atomic_store_n(&view->hbrt_value, value, __ATOMIC_RELAXED);
    }
    pthread_mutex_unlock(&own->turns->lock);
}

void hbrt_publish_bounds(struct stretch *own) {
    const struct call *call = own->turns->call;
    for (unsigned i = 0; i < call->bound_count; i++) {
        if (!call->bounds[i].hbrt_place) continue;
        const hbrt_index value = true_value(&call->bounds[i]);
        if (!own->views[i].hbrt_place) { /* the call has no other stretch yet */
            own->views[i] = (hbrt_view){call->bounds[i].hbrt_place, value};
        } else if (is_news(&call->bounds[i], &own->views[i], value)) {
            show(own, i, value, true);
        }
    }
}

/* What a guess finds may never happen, so others learn of it only once it has the turn. */
void hbrt_improve_view(unsigned index, hbrt_index value) {
    struct stretch *own = hbrt_this_place.stretch;
    show(own, index, value, !own->is_guess);
}
