/* The end of a call that cannot get its memory: a message, or the program's handler. */
#ifndef HBRT_SHORTAGE_H
#define HBRT_SHORTAGE_H

#include <stddef.h>

/* `function` is the user's function, for the message. */
_Noreturn void hbrt_out_of_memory(const char *function, size_t more_bytes);

#endif
