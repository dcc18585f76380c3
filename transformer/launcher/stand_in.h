// The file that the compiler reads in place of a source. It has the source's base name, so outputs
// keep theirs, and it includes just the headers that the source would.
#ifndef HBGEN_STAND_IN_H
#define HBGEN_STAND_IN_H

#include "launcher/command.h"

#define STANDARD_INPUT_NAME "<stdin>"

// Where the compiler sees a path that starts with `seen`, it would have seen `meant`.
typedef struct {
    const char *seen, *meant;
} Alias;
typedef LIST(Alias) Aliases;

typedef struct {
    Argument source;
    const char *code;
    Strings included; // the headers that the source reads
    Strings pasted;   // those whose text is in the code
    const char *path; // once it is written
} StandIn;
typedef LIST(StandIn) StandIns;

// Writes it somewhere under `folder`, and returns its path. Reports a fault and returns null.
const char *write_stand_in(StandIn stand_in, const char *folder, Aliases *aliases);
// Adds the flags that put the user's names into __FILE__ and the debugging information.
void add_prefix_maps(const Command *command, Aliases aliases, Strings *words);

#endif
