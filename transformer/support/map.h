// Hash tables from strings, or from addresses, to pointers. A zeroed map is empty.
#ifndef HBGEN_MAP_H
#define HBGEN_MAP_H

#include <stdbool.h>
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

// Its keys are compared as addresses.
typedef struct {
    Map table;
} AddressMap;

void *address_get(const AddressMap *map, const void *key);
void address_put(AddressMap *map, const void *key, void *value);
// As a set. Returns whether the key is new.
bool address_add(AddressMap *set, const void *key);

#endif
