// A hash table from strings to pointers. A zeroed map is empty.
#ifndef HBGEN_MAP_H
#define HBGEN_MAP_H

#include <stddef.h>

typedef struct {
    const char *key;
    void *value;
} MapEntry;

typedef struct {
    MapEntry *entries;
    size_t count, capacity;
} Map;

// Null where there is none.
void *map_get(const Map *map, const char *key);
// Keeps `key` itself, not a copy.
void map_put(Map *map, const char *key, void *value);

size_t hash_of(const char *key);

// The same table as a set.
void set_add(Map *set, const char *key);

#endif
