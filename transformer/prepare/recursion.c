#include "prepare/recursion.h"

#include "support/arena.h"
#include "support/text.h"

enum { MAX_NAMES_SHOWN = 6 };

typedef struct Vertex Vertex;
typedef LIST(Vertex *) Vertices;

// Its kind is that of the cycles which it is the first to close.
typedef struct {
    Vertex *to;
    const Link *link;
    RecursionKind kind;
} Edge;

struct Vertex {
    const Routine *routine;
    LIST(Edge) edges;
    size_t order, lowest;
    Recursion *component; // null while it is open
};

typedef struct {
    Vertices all, open;
    Map named; // each key, to the Vertices that it may mean
    RecursionKind kind;
    size_t visited;
} Finder;

static Vertices vertices_named(const Finder *finder, const char *key) {
    const Vertices *found = map_get(&finder->named, key);
    return found ? *found : (Vertices){0};
}

static void add_name(Finder *finder, const char *key, Vertex *vertex) {
    Vertices *found = map_get(&finder->named, key);
    if (!found) map_put(&finder->named, key, found = NEW(Vertices));
    PUSH(*found, vertex);
}

static void add_edges(const Finder *finder, Vertex *from, const Link *link, const char *key,
                      bool is_followed) {
    const Vertices callees = vertices_named(finder, key);
    EACH (to, callees) {
        RecursionKind kind = RECURSION_POSSIBLE;
        if (is_followed) kind = RECURSION_REMAINS;
        if (is_followed && from->routine->loop && from->routine->loop == to->routine->loop)
            kind = RECURSION_TRANSFORMED;
        PUSH(from->edges, {to, link, kind});
    }
}

static void add_link(const Finder *finder, const CallGraph *graph, Vertex *from, const Link *link) {
    // Where the function that is handed a callback can be seen, its own calls tell.
    if (link->kind == HANDS_OVER && vertices_named(finder, link->through).count) return;
    if (link->callee) {
        add_edges(finder, from, link, link->callee, link->kind == CALLS_BY_NAME);
        return;
    }
    EACH (key, link->followed) add_edges(finder, from, link, key, true);
    EACH (address, graph->addresses) {
        if (!may_be_called_as(address.signature, link->signature)) continue;
        const Vertices named = vertices_named(finder, address.key);
        if (named.count && !contains_string(link->followed, named.items[0]->routine->key))
            add_edges(finder, from, link, address.key, false);
    }
}

// Tarjan's search, over the edges of the kind in hand and those before it.
static void visit(Finder *finder, Vertex *vertex) {
    vertex->order = vertex->lowest = ++finder->visited;
    PUSH(finder->open, vertex);
    EACH (edge, vertex->edges) {
        if (edge.kind > finder->kind) continue;
        if (!edge.to->order) visit(finder, edge.to);
        if (!edge.to->component && edge.to->lowest < vertex->lowest)
            vertex->lowest = edge.to->lowest;
    }
    if (vertex->lowest != vertex->order) return;
    Recursion *component = NEW(Recursion);
    component->kind = finder->kind;
    while (!vertex->component) finder->open.items[--finder->open.count]->component = component;
}

static void note_edge(const Finder *finder, const Vertex *from, Edge edge) {
    Recursion *component = edge.to->component;
    if (component != from->component) {
        if (from->routine->is_iterative && edge.kind == RECURSION_REMAINS)
            component->is_called_by_iterative = true;
        return;
    }
    if (edge.kind != finder->kind) return;
    const bool is_first_across =
        component->kind == RECURSION_REMAINS && !same(from->routine->file, edge.to->routine->file);
    if (is_first_across) component->kind = RECURSION_ACROSS_FILES;
    if (component->link && !is_first_across) return;
    component->caller = from->routine;
    component->callee = edge.to->routine;
    component->link = edge.link;
}

static void add_cycles(Finder *finder, RecursionKind kind, Recursions *found) {
    finder->kind = kind;
    EACH (vertex, finder->all) *vertex = (Vertex){vertex->routine, vertex->edges, 0, 0, NULL};
    EACH (vertex, finder->all) {
        if (!vertex->order) visit(finder, vertex);
    }
    EACH (vertex, finder->all) {
        PUSH(vertex->component->members, vertex->routine);
        EACH (edge, vertex->edges) note_edge(finder, vertex, edge);
    }
    EACH (vertex, finder->all) {
        const Recursion *component = vertex->component;
        if (component->link && component->members.items[0] == vertex->routine)
            PUSH(*found, *component);
    }
}

Recursions find_recursion(const CallGraph *graph) {
    Finder finder = {0};
    EACH (routine, graph->routines) {
        PUSH(finder.all, NEW(Vertex));
        LAST(finder.all)->routine = routine;
        add_name(&finder, routine->key, LAST(finder.all));
        if (routine->is_external) add_name(&finder, routine->name, LAST(finder.all));
    }
    EACH (vertex, finder.all) {
        for (size_t i = 0; i < vertex->routine->links.count; i++)
            add_link(&finder, graph, vertex, &vertex->routine->links.items[i]);
    }
    Recursions found = {0};
    add_cycles(&finder, RECURSION_TRANSFORMED, &found);
    add_cycles(&finder, RECURSION_REMAINS, &found);
    add_cycles(&finder, RECURSION_POSSIBLE, &found);
    return found;
}

const Recursion *recursion_left_around(Recursions all, const Function *function) {
    EACH (recursion, all) {
        if (recursion.kind == RECURSION_TRANSFORMED) continue;
        EACH (member, recursion.members) {
            if (same(member->name, function->name)) return &all.items[recursion_index];
        }
    }
    return NULL;
}

const char *member_names(const Recursion *recursion) {
    Strings names = {0};
    EACH (member, recursion->members) {
        if (member_index < MAX_NAMES_SHOWN) PUSH(names, format("'%s'", member->name));
    }
    const size_t more = recursion->members.count - names.count;
    return format("%s%s", join(names, ", "), more ? format(" and %zu more", more) : "");
}
