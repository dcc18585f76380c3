// Finds the shortest round trip through some cities by branch and bound. Of the routes that tie, it
// keeps the first.
#include <hbgen.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MAX_CITIES = 16 };

static int distance[MAX_CITIES][MAX_CITIES];
static int route[MAX_CITIES]; // starts at city 0
static int best, best_route[MAX_CITIES];

// The first `step` cities of the route are chosen, and `visited` has a bit for each.
HB_PARALLEL static void extend(int cities, int step, unsigned visited, int length) {
    HB_WORKSPACE(route, MAX_CITIES);
    HB_BOUND(best);
    if (length >= best) return;
    const int here = route[step - 1];
    if (step == cities) {
        const int total = length + distance[here][0];
        if (total < best) {
            best = total;
            memcpy(best_route, route, sizeof route);
        }
        return;
    }
    for (int next = 1; next < cities; next++) {
        if (visited & 1U << next) continue;
        route[step] = next;
        extend(cities, step + 1, visited | 1U << next, length + distance[here][next]);
    }
}

static void measure_distances(void) {
    static const int x[MAX_CITIES] = {565, 25,  345, 945, 845, 880, 125, 525,
                                      580, 650, 160, 220, 465, 730, 410, 995};
    static const int y[MAX_CITIES] = {575, 185, 750, 685, 255, 960, 430, 100,
                                      875, 330, 920, 580, 305, 705, 20,  110};
    for (int a = 0; a < MAX_CITIES; a++) {
        for (int b = 0; b < MAX_CITIES; b++) distance[a][b] = (int)hypot(x[a] - x[b], y[a] - y[b]);
    }
}

int main(void) {
    const int cities = 9;
    measure_distances();
    best = INT_MAX;
    extend(cities, 1, 1, 0);
    printf("length %d:", best);
    for (int step = 0; step < cities; step++) printf(" %d", best_route[step]);
    putchar('\n');
    return 0;
}
