// expect: same may remain on the C stack.*'print_list'
// options: -Werror
// explain: cycle of 'print', 'print_list' may remain
#include <hbgen.h>
#include <stdio.h>

typedef struct value { void (*print)(const struct value *); const struct value *inner; } value;

HB_ITERATIVE static void print(const value *v) {
    if (v) v->print(v); // diagnosed here
}
static void print_list(const value *v) { putchar('['); print(v->inner); putchar(']'); }

int main(void) { print(&(value){print_list, &(value){print_list, NULL}}); }
