#include "front/libclang.h"

#include "configuration.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

LibclangFunction *libclang_function(LibclangFunction **slot, const char *name) {
    static void *library;
    if (*slot) return *slot;
    if (!library) library = dlopen(LIBCLANG_FOLDER "/" LIBCLANG_SONAME, RTLD_LAZY);
    if (!library) library = dlopen(LIBCLANG_SONAME, RTLD_LAZY);
    const void *address = library ? dlsym(library, name) : NULL;
    if (!address) {
        (void)fprintf(stderr, "hbgen: error: cannot load libclang: %s\n", dlerror());
        exit(EXIT_FAILURE);
    }
    memcpy((void *)slot, (const void *)&address, sizeof *slot);
    return *slot;
}
