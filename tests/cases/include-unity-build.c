// expect: parallel
// explain: in 'note_visit', on 'visits': folds
// A cycle across two files, with a shared effect, and a macro that means something else in each.
// The effect is in a third.
#include "included/unity/visits.c"
#include "included/unity/even.c"
#include "included/unity/odd.c"

int main(void) {
    print_number(on_odd(irregular(4000)));
    print_number(on_even(chain(100000, 2)));
    print_number((uint64_t)visits + __LINE__);
}
