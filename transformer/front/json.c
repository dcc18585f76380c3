#include "front/json.h"

#include "support/arena.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_DEPTH = 64 };

static bool accept(const char **at, char expected) {
    *at += strspn(*at, " \t\r\n");
    if (**at != expected) return false;
    if (expected) ++*at;
    return true;
}

// The four digits after \u; zero if there are none.
static unsigned long read_code_unit(const char **at) {
    if (!starts_with(*at, "\\u") || strspn(*at + 2, "0123456789abcdefABCDEF") < 4) return 0;
    *at += 6;
    return strtoul(copy_bytes(*at - 4, 4), NULL, 16);
}

static void add_utf8(Text *text, unsigned long code) {
    static const unsigned char leads[] = {0, 0xC0, 0xE0, 0xF0};
    unsigned rest = (unsigned)((code >= 0x80) + (code >= 0x800) + (code >= 0x10000));
    text_format(text, "%c", (int)(leads[rest] | code >> (6 * rest)));
    while (rest--) text_format(text, "%c", (int)(0x80U | (code >> (6 * rest) & 0x3FU)));
}

static bool read_escape(const char **at, Text *text) {
    static const char names[] = "\"\\/bfnrt";
    static const char meanings[] = "\"\\/\b\f\n\r\t";
    const char *name = (*at)[1] ? strchr(names, (*at)[1]) : NULL;
    if (name) {
        text_add_bytes(text, &meanings[name - names], 1);
        *at += 2;
        return true;
    }
    unsigned long code = read_code_unit(at);
    if (code >= 0xD800 && code < 0xDC00)
        code = 0x10000 + ((code & 0x3FFU) << 10U | (read_code_unit(at) & 0x3FFU));
    add_utf8(text, code);
    return code != 0;
}

static const char *read_string(const char **at) {
    if (!accept(at, '"')) return NULL;
    Text text = {0};
    do {
        const size_t length = strcspn(*at, "\"\\");
        text_add_bytes(&text, *at, length);
        *at += length;
    } while (**at == '\\' && read_escape(at, &text));
    return accept(at, '"') ? text_string(&text) : NULL;
}

static Json *read_value(const char **at, unsigned depth);

static bool read_parts(const char **at, unsigned depth, Json *value) {
    const bool has_keys = value->kind == JSON_OBJECT;
    const char end = has_keys ? '}' : ']';
    // Databases that scripts piece together often have a comma at the end.
    while (!accept(at, end)) {
        const char *key = has_keys ? read_string(at) : NULL;
        if (depth == MAX_DEPTH || (has_keys && !(key && accept(at, ':')))) return false;
        Json *part = read_value(at, depth + 1);
        if (!part) return false;
        part->key = key;
        PUSH(value->parts, part);
        if (!accept(at, ',')) return accept(at, end);
    }
    return true;
}

static Json *read_value(const char **at, unsigned depth) {
    Json *value = NEW(Json);
    const bool is_object = accept(at, '{');
    if (is_object || accept(at, '[')) {
        value->kind = is_object ? JSON_OBJECT : JSON_ARRAY;
        return read_parts(at, depth, value) ? value : NULL;
    }
    if (**at == '"') {
        value->kind = JSON_STRING;
        value->string = read_string(at);
        return value->string ? value : NULL;
    }
    value->kind = JSON_OTHER;
    const size_t length = strcspn(*at, ",]} \t\r\n");
    *at += length;
    return length ? value : NULL;
}

const Json *parse_json(const char *text) {
    const Json *value = read_value(&text, 0);
    return accept(&text, '\0') ? value : NULL;
}

const Json *json_member(const Json *object, const char *key, JsonKind kind) {
    EACH (part, object->parts) {
        if (same(part->key, key) && part->kind == kind) return part;
    }
    return NULL;
}
