#ifndef HBRT_LOADER_H
#define HBRT_LOADER_H

#include <stdbool.h>

/* Whether this thread holds a lock of the dynamic loader, as in a constructor under dlopen. Another
 * thread would then block in dlsym, or even in binding a symbol. False if that cannot be told. */
bool hbrt_holds_loader_lock(void);

#endif
