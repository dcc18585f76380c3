#include "support/map.h"

#include "support/arena.h"

#include <stdint.h>
#include <string.h>

// FNV-1a.
size_t hash_of(const char *key) {
    uint64_t value = 0xcbf29ce484222325U;
    for (; *key; key++) value = (value ^ (unsigned char)*key) * 0x100000001b3U;
    return (size_t)(value ^ value >> 32);
}

static MapEntry *slot(const Map *map, const char *key) {
    size_t at = hash_of(key) & (map->capacity - 1);
    while (map->entries[at].key && strcmp(map->entries[at].key, key) != 0) {
        at = (at + 1) & (map->capacity - 1);
    }
    return &map->entries[at];
}

void *map_get(const Map *map, const char *key) { return map->count ? slot(map, key)->value : NULL; }

static void grow(Map *map) {
    const Map old = *map;
    map->capacity = old.capacity ? 2 * old.capacity : 16;
    map->entries = NEW_ARRAY(MapEntry, map->capacity);
    for (size_t i = 0; i < old.capacity; i++) {
        if (old.entries[i].key) *slot(map, old.entries[i].key) = old.entries[i];
    }
}

void map_put(Map *map, const char *key, void *value) {
    if (2 * map->count >= map->capacity) grow(map);
    MapEntry *entry = slot(map, key);
    if (!entry->key) map->count++;
    *entry = (MapEntry){key, value};
}

void set_add(Map *set, const char *key) {
    static char present;
    map_put(set, key, &present);
}
