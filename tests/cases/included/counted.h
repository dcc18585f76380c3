#pragma once
typedef struct value { int references; struct value *child; } value;
void destroy(value *v);
static inline void retain(value *v) { v->references++; }
static inline void release(value *v) { if (v && --v->references == 0) destroy(v); }
