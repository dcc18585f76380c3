// expect: parallel
// explain: the loop on line [0-9]+ is promoted in runs
// explain-not: an iteration at a time
// fires: walk
// Loops without a count, over lists of each short length and a long one.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct item {
    unsigned value, result;
    char name[8];
    struct item *next, *children;
} item;

typedef struct {
    const item *at;
    unsigned place;
} cursor;

static item *make_list(unsigned length, unsigned children) {
    item *first = NULL;
    for (unsigned i = 0; i < length; i++) {
        item *made = calloc(1, sizeof *made);
        if (!made) abort();
        made->value = i * 2654435761u >> 20;
        made->children = children ? make_list(made->value % children, 0) : NULL;
        made->next = first;
        first = made;
    }
    return first;
}

static cursor advanced(cursor c) { return (cursor){c.at->next, c.place + 1}; }

static unsigned long totals(const item *first) {
    unsigned long sum = 0;
    unsigned largest = 0, place = 0;
    const item *p, *last = NULL;
    HB_FOR (p = first; p; last = p, p = p->next, place++) {
        if (p->value % 5 == 0) continue;
        sum += p->value * place;
        if (p->value > largest) largest = p->value;
    }
    return sum + largest + place + (p != NULL) + (last ? last->value : 1);
}

static double in_source_order(const item *first) {
    double sum = 0.1;
    unsigned hash = 1;
    cursor c;
    HB_FOR (c = (cursor){first, 0}; c.at; c = advanced(c)) {
        sum += c.at->value / 7.0;
        hash = hash * 31 + c.place + c.at->value;
    }
    return sum + hash + c.place;
}

static void in_place(item *first) {
    HB_FOR (item *p = first; p; p = p->next) {
        p->result = p->value * 3;
        p->name[0] = (char)('a' + p->value % 26);
    }
}

static unsigned visits;

static void printed(const item *first) {
    HB_FOR (const item *p = first; p && p->value != 77; p = p->next) {
        visits++;
        if (p->value % 64 < 3) printf("%s %u\n", p->name, p->result);
    }
}

static void nested(item *first) {
    HB_FOR (item *p = first; p; p = p->next) {
        HB_FOR (item *child = p->children; child; child = child->next) child->result += p->value + 1;
    }
}

static unsigned checksum(const item *first) {
    unsigned hash = 0;
    HB_FOR (const item *p = first; p; p = p->next) {
        unsigned own = 0;
        for (const item *child = p->children; child; child = child->next) {
            if (child->result % 16 == 0) break;
            own = own * 3 + child->result;
        }
        hash = hash * 31 + own;
    }
    return hash;
}

static void shout(char *text) {
    HB_FOR (char *s = text; *s; s++) *s ^= 32;
}

static void free_children(item *p) {
    for (item *child = p->children, *next; child; child = next) {
        next = child->next;
        free(child);
    }
}

static unsigned freed(item *first) {
    unsigned count = 0;
    item *next;
    HB_FOR (item *p = first; p && (next = p->next, 1); p = next) {
        count++;
        free_children(p);
        free(p);
    }
    return count;
}

int main(void) {
    for (unsigned length = 0; length < 30000; length += length < 12 ? 1 : 8 * length) {
        item *list = make_list(length, 9);
        in_place(list);
        printed(list);
        nested(list);
        printf("%lu %a %u %u\n", totals(list), in_source_order(list), checksum(list), visits);
        printf("%u\n", freed(list));
    }
    char text[] = "aLongEnoughTextToBeCutIntoSeveralRuns";
    shout(text);
    puts(text);
}
