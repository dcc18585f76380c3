// A single-header library: one file defines NEST_IMPLEMENTATION before it includes this.
#ifndef NEST_H
#define NEST_H
#include "detail/config.h"
#ifndef NEST_API
#define NEST_API extern
#endif
NEST_API int nest_parse(const char **text);
NEST_API const char *nest_where(int *line);
#endif

#if defined(NEST_IMPLEMENTATION) && !defined(NEST_IMPLEMENTED)
#define NEST_IMPLEMENTED
#include <assert.h>
#define NEST_TAKE(text, c) (**(text) == (c) && ++*(text))
static int nest_list(const char **text) {
    int sum = __LINE__;
    while (!NEST_TAKE(text, ')')) sum = (sum * 3 + nest_parse(text)) % NEST_MODULUS;
    return sum;
}
NEST_API int nest_parse(const char **text) {
    assert(**text);
    return NEST_TAKE(text, '(') ? nest_list(text) : *(*text)++;
}
NEST_API const char *nest_where(int *line) { return *line = __LINE__, __FILE__; }
#undef NEST_TAKE
#endif
