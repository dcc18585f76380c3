#ifndef LIST_H
#define LIST_H
#include "counted.h"
#include <stdlib.h>
static inline value *cons(value *rest) {
    value *v = malloc(sizeof *v);
    *v = (value){1, rest};
    return v;
}
#endif
