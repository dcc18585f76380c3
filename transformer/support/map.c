#include "support/map.h"

#include "support/arena.h"

#include <stdint.h>
#include <string.h>

typedef enum { STRING_KEYS, ADDRESS_KEYS } Keys;

static char present;

// FNV-1a.
size_t hash_of(const char *key) {
    uint64_t value = 0xcbf29ce484222325U;
    for (; *key; key++) value = (value ^ (unsigned char)*key) * 0x100000001b3U;
    return (size_t)(value ^ value >> 32);
}

static size_t hash(const char *key, Keys keys) {
    const uint64_t golden_ratio = 0x9e3779b97f4a7c15U;
    return keys == STRING_KEYS ? hash_of(key) : (size_t)((uintptr_t)key * golden_ratio >> 32);
}

static MapEntry *slot(const Map *map, const char *key, Keys keys) {
    for (size_t at = hash(key, keys);; at++) {
        MapEntry *entry = &map->entries[at & (map->capacity - 1)];
        if (!entry->key || entry->key == key ||
            (keys == STRING_KEYS && strcmp(entry->key, key) == 0))
            return entry;
    }
}

static void grow(Map *map, Keys keys) {
    const Map old = *map;
    map->capacity = old.capacity ? 2 * old.capacity : 16;
    map->entries = NEW_ARRAY(MapEntry, map->capacity);
    for (size_t i = 0; i < old.capacity; i++) {
        if (old.entries[i].key) *slot(map, old.entries[i].key, keys) = old.entries[i];
    }
}

static void put(Map *map, MapEntry new_entry, Keys keys) {
    if (2 * map->count >= map->capacity) grow(map, keys);
    MapEntry *entry = slot(map, new_entry.key, keys);
    if (!entry->key) map->count++;
    *entry = new_entry;
}

void *map_get(const Map *map, const char *key) {
    return map->count ? slot(map, key, STRING_KEYS)->value : NULL;
}

void map_put(Map *map, const char *key, void *value) {
    put(map, (MapEntry){key, value}, STRING_KEYS);
}

void set_add(Map *set, const char *key) { map_put(set, key, &present); }

void *address_get(const AddressMap *map, const void *key) {
    return map->table.count ? slot(&map->table, key, ADDRESS_KEYS)->value : NULL;
}

void address_put(AddressMap *map, const void *key, void *value) {
    put(&map->table, (MapEntry){key, value}, ADDRESS_KEYS);
}

bool address_add(AddressMap *set, const void *key) {
    const size_t count = set->table.count;
    address_put(set, key, &present);
    return set->table.count > count;
}
