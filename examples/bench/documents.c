#include "documents.h"

#include "support.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CHILDREN = 12 };

static char *random_text(const char *prefix, uint64_t *random) {
    char *text = strdup(label("%s%u", prefix, (unsigned)next_random(random) % 100000).text);
    if (text == NULL) fail("cannot hold the input");
    return text;
}

static Json *build_item(uint64_t items, bool has_key, uint64_t *random) {
    Json *item = allocate(1, sizeof *item);
    if (has_key) item->key = random_text("key", random);
    const bool heads = next_random(random) % 2 == 0;
    if (items > 1) {
        item->type = heads ? JSON_OBJECT : JSON_ARRAY;
    } else if (heads) {
        item->type = JSON_STRING;
        item->string = random_text("a string with the number ", random);
    } else {
        item->type = JSON_NUMBER;
        item->number = (double)next_random(random);
    }
    // Each child takes up to twice an even share of what is left, and the last takes the rest.
    Json **link = &item->first_child;
    uint64_t left = items - 1;
    for (uint64_t children = 2 + next_random(random) % (MOST_CHILDREN - 1); left > 0; children--) {
        const uint64_t share =
            children == 1 ? left : 1 + (next_random(random) * (2 * left / children) >> 32);
        *link = build_item(share, item->type == JSON_OBJECT, random);
        link = &(*link)->next_sibling;
        left -= share;
    }
    return item;
}

Json *build_document(int items) {
    uint64_t random = 0;
    return build_item((uint64_t)items, false, &random);
}

void free_document(Json *document) {
    while (document != NULL) {
        Json *next = document->next_sibling;
        free_document(document->first_child);
        free(document->key);
        free(document->string);
        free(document);
        document = next;
    }
}

static uint64_t add_text(uint64_t checksum, const char *text) {
    return text == NULL ? checksum : add_to_checksum(checksum, text, strlen(text) + 1);
}

uint64_t checksum_of_document(const Json *document) {
    uint64_t checksum = add_to_checksum(document->type, &document->number, sizeof document->number);
    checksum = add_text(add_text(checksum, document->key), document->string);
    for (const Json *child = document->first_child; child != NULL; child = child->next_sibling) {
        const uint64_t part = checksum_of_document(child);
        checksum = add_to_checksum(checksum, &part, sizeof part);
    }
    return checksum;
}
