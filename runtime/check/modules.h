/* The program and its shared libraries, as they are loaded. */
#ifndef HBRT_CHECK_MODULES_H
#define HBRT_CHECK_MODULES_H

#include "checker.h"

struct module {
    const char *path; /* null if there is none at the address */
    uintptr_t base;   /* to add to the addresses in the file */
};

struct module hbck_module_at(uintptr_t address);

/* errno is one. */
bool hbck_is_thread_local(uintptr_t address);

#endif
