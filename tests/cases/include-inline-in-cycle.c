// expect: iterative
// explain: included/counted.h:5: release: iterative
// The header is under #pragma once, and is included again, from here and from another header.
#include <hbgen.h>
#include <stdio.h>
#include "included/counted.h"
#include "included/list.h"
#include "included/counted.h"

static long freed;

HB_ITERATIVE void destroy(value *v) { release(v->child); free(v); freed++; }

int main(void) {
    value *top = NULL;
    for (int i = 0; i < 300000; i++) top = cons(top);
    release(top);
    printf("%ld %d\n", freed, __LINE__);
}
