// Where <hbgen.h>, the runtime and the compilers' built-in headers are.
#ifndef HBGEN_HEADER_PATHS_H
#define HBGEN_HEADER_PATHS_H

#include "support/list.h"
#include "support/source.h"

// For systems where a process cannot ask for the path of its executable.
void set_program_name(const char *name);

// The flags that make libclang find those headers. They go after the user's own.
Strings header_path_flags(void);

// The flags that make a compiler find <hbgen.h> and the runtime's headers.
Strings runtime_header_flags(void);
// Where libhbrt is.
const char *runtime_folder(void);

// Headers that gcc has and clang may lack, such as <omp.h>. Each of these files, which exist only
// in memory, includes gcc's. Searching gcc's whole folder would break clang's <stdatomic.h>.
Sources gcc_header_forwarders(void);

#endif
