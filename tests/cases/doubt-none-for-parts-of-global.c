// expect: parallel
#include <hbgen.h>
#include "trees.h"

static unsigned keys[5000];

static int partition(int low, int high) {
    int split = low;
    for (int i = low; i <= high; i++) {
        unsigned key = keys[i];
        if (i < high && key >= keys[high]) continue;
        keys[i] = keys[split];
        keys[split++] = key;
    }
    return split - 1;
}

HB_PARALLEL static void sort(int low, int high) {
    if (low >= high) return;
    int pivot = partition(low, high);
    sort(low, pivot - 1);
    sort(pivot + 1, high);
}

int main(void) {
    for (int i = 0; i < 5000; i++) keys[i] = next_random();
    sort(0, 4999);
    for (int i = 0; i < 5000; i += 50) print_number(keys[i]);
}
