// A reader of JSON, for compilation databases.
#ifndef HBGEN_JSON_H
#define HBGEN_JSON_H

#include "support/list.h"

typedef enum { JSON_STRING, JSON_ARRAY, JSON_OBJECT, JSON_OTHER } JsonKind;

typedef struct Json {
    JsonKind kind;
    const char *key; // if it is a member of an object
    const char *string;
    LIST(const struct Json *) parts;
} Json;

// Null if the text is malformed.
const Json *parse_json(const char *text);
// Null if the value has no member of that name and kind.
const Json *json_member(const Json *object, const char *key, JsonKind kind);

#endif
