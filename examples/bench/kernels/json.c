// Copies and frees a JSON document. Most of the time goes to the allocator.
#include "json.h"

#include <hbgen.h>
#include <stdlib.h>
#include <string.h>

static char *copy_text(const char *text) {
    if (text == NULL) return NULL;
    char *copy = strdup(text);
    if (copy == NULL) abort();
    return copy;
}

static Json *copy_item(const Json *item) {
    Json *copy = calloc(1, sizeof *copy);
    if (copy == NULL) abort();
    copy->type = item->type;
    copy->key = copy_text(item->key);
    copy->string = copy_text(item->string);
    copy->number = item->number;
    return copy;
}

HB_PARALLEL static Json *copy_json(const Json *item) {
    Json *copy = copy_item(item);
    Json *last = NULL;
    for (const Json *child = item->first_child; child != NULL; child = child->next_sibling) {
        Json *added = copy_json(child);
        if (last == NULL) {
            copy->first_child = added;
        } else {
            last->next_sibling = added;
        }
        last = added;
    }
    return copy;
}

HB_PARALLEL static void free_json(Json *item) {
    while (item != NULL) {
        Json *next = item->next_sibling;
        if (item->first_child != NULL) free_json(item->first_child);
        free(item->key);
        free(item->string);
        free(item);
        item = next;
    }
}
