// expect: parallel
// options: --iterative down_int --iterative down_double
#include <hbgen.h>
#include <stdio.h>

#ifdef __clang__
#define T int
#include "included/template.h"
enum { SCALE = 1 };
#else
#define T int
#include "included/template.h"
enum { SCALE = __LINE__ - 12 };
#endif
static const int line = __LINE__;
#define T double
#define TEMPLATE "included/template.h"
#include TEMPLATE

int main(void) {
    static int items[5000];
    for (int i = 0; i < 5000; i++) items[i] = i * SCALE;
    printf("%d %a %d %d\n", down_int(200000), down_double(200000), total_int(items, 5000), line);
}
