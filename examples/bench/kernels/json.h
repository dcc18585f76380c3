// A parsed JSON document, laid out as small C libraries do it.
#ifndef BENCH_JSON_H
#define BENCH_JSON_H

typedef enum { JSON_NUMBER, JSON_STRING, JSON_ARRAY, JSON_OBJECT } JsonType;

typedef struct Json {
    JsonType type;
    char *key; // only in a member of an object
    char *string;
    double number;
    struct Json *first_child, *next_sibling;
} Json;

#endif
