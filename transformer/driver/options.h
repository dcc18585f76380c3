// The command line.
#ifndef HBGEN_OPTIONS_H
#define HBGEN_OPTIONS_H

#include "driver/depfile.h"
#include "optimise/switches.h"
#include "prepare/selection.h"
#include "support/diagnostics.h"
#include "support/list.h"

#include <stdbool.h>

typedef enum { DUMP_NOTHING, DUMP_CPS, DUMP_FRAMES } Dump;

typedef enum {
    ACTION_TRANSFORM,
    ACTION_COMPILE,
    ACTION_SURVEY,
    ACTION_HELP,
    ACTION_VERSION
} Action;

typedef struct {
    Action action;
    const char *input;
    const char *output;       // null: standard output
    Strings compiler_command; // after --cc
    Strings compiler_flags;
    const char *database_directory; // -p
    Strings flags_files;
    Strings response_files; // that were read for the flags
    DepfileOptions depfile;
    WarningPolicy warnings;
    Selection selection;
    bool selects_functions; // by option, so a file with no annotation may change
    Switches switches;
    Dump dump;
    bool explain;
    bool no_line;
} Options;

extern const char options_help[];

// `arguments` leaves out the program's name. Reports bad usage and returns false.
bool parse_options(Strings arguments, Options *options);

#endif
