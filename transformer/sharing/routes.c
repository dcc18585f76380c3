#include "sharing/routes.h"

#include "support/arena.h"

enum { MAX_ROUTE_LENGTH = 8 };

static Route *add_to_root(Route made) {
    Route *route = NEW(Route);
    *route = made;
    PUSH(route->root->routes, route);
    return route;
}

Route *new_root(Root root) {
    Root *kept = NEW(Root);
    *kept = root;
    return add_to_root((Route){.root = kept});
}

static Route *next_route(Route *route, RouteStep step, const Member *member) {
    if (route->step == ROUTE_ONWARD) return route;
    if (step != ROUTE_ONWARD && route->length >= MAX_ROUTE_LENGTH) return route_onward(route);
    EACH (known, route->root->routes) {
        if (known->parent == route && known->step == step && known->member == member) return known;
    }
    return add_to_root((Route){.root = route->root,
                               .parent = route,
                               .step = step,
                               .member = member,
                               .length = route->length + 1});
}

Route *route_onward(Route *route) { return next_route(route, ROUTE_ONWARD, NULL); }

Route *route_through(Route *place) { return next_route(place, ROUTE_POINTER, NULL); }

static Route *member_route(Route *whole, const Node *selection) {
    Route *route = next_route(whole, ROUTE_MEMBER, selection->member);
    if (route->member && !route->member->is_open_ended) route->bytes = selection->type->size;
    return route;
}

Route *route_to_member(Route *route, const Node *selection) {
    const Member *member = selection->member;
    // No struct holds its own type, so this is a cast from a member back to the struct around it.
    for (const Route *inner = route; inner->step == ROUTE_MEMBER; inner = inner->parent) {
        if (inner->member->record == member->record) return member_route(inner->parent, selection);
    }
    // A link that is followed twice may be followed any number of times.
    for (Route *earlier = route; earlier; earlier = earlier->parent) {
        if (earlier->member == member) return route_onward(earlier);
    }
    return member_route(route, selection);
}

Routes spanning(Routes starts, size_t bytes) {
    Routes routes = {0};
    EACH (start, starts) {
        Route *route = start;
        while (route->bytes && route->bytes < bytes) route = route->parent;
        add_route(&routes, route);
    }
    return routes;
}

bool contains_route(Routes routes, const Route *route) {
    EACH (known, routes) {
        if (known == route) return true;
    }
    return false;
}

bool add_route(Routes *routes, Route *route) {
    if (contains_route(*routes, route)) return false;
    PUSH(*routes, route);
    return true;
}

bool add_routes(Routes *routes, Routes more) {
    bool grew = false;
    EACH (route, more) grew = add_route(routes, route) || grew;
    return grew;
}

static const Route *ancestor(const Route *route, size_t length) {
    while (route->length > length) route = route->parent;
    return route;
}

static bool follows_pointer_after(const Route *route, size_t length) {
    for (; route->length > length; route = route->parent) {
        if (route->step == ROUTE_POINTER) return true;
    }
    return false;
}

bool is_part_of(const Route *route, const Route *whole) {
    while (route != whole && route->step == ROUTE_MEMBER) route = route->parent;
    return route == whole;
}

bool follows_pointer(const Route *route) {
    return route->step == ROUTE_ONWARD || follows_pointer_after(route, 0);
}

bool routes_overlap(const Route *a, const Route *b) {
    if (a->root != b->root) return false;
    if (a->length > b->length) return routes_overlap(b, a);
    for (size_t length = 1; length <= a->length; length++) {
        const Route *left = ancestor(a, length);
        const Route *right = ancestor(b, length);
        if (left == right) continue;
        // Anything but two members of one struct is a cast, a union, or open-ended.
        return !left->member || !right->member || left->member->record != right->member->record ||
               left->member->record->is_union;
    }
    return !follows_pointer_after(b, a->length);
}

bool overlaps_state(const Route *route) {
    EACH (other, route->root->routes) {
        if (other->is_state && routes_overlap(route, other)) return true;
    }
    return false;
}

Routes loaded_from(Routes places, bool holds_pointers) {
    Routes targets = {0};
    EACH (place, places) {
        const Root *root = place->root;
        EACH (other, root->routes) {
            if (other->holds.count && routes_overlap(place, other))
                add_routes(&targets, other->holds);
        }
        // The other roots hold only what was seen to be stored in them.
        if (holds_pointers && root->kind == ROOT_ELSEWHERE)
            add_route(&targets, root->routes.items[0]);
        if (holds_pointers && (root->kind == ROOT_GLOBAL || root->kind == ROOT_PARAMETER))
            add_route(&targets, route_through(place));
    }
    return targets;
}

Routes reachable_from(Routes places) {
    Routes reached = {0};
    EACH (place, places) add_route(&reached, route_onward(place));
    for (size_t known = 0; known < reached.count;) {
        known = reached.count;
        const Routes next = loaded_from(reached, false);
        EACH (place, next) add_route(&reached, route_onward(place));
    }
    return reached;
}
