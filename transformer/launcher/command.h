// What a compiler's command asks for, and of which files.
#ifndef HBGEN_COMMAND_H
#define HBGEN_COMMAND_H

#include "front/flags.h"

#include <stdbool.h>

// Of several, the compiler goes for the last in this list.
typedef enum {
    GOAL_LINK,
    GOAL_OBJECT, // or assembly, a partial link, or only the messages
    GOAL_PREPROCESS,
    GOAL_DEPENDENCIES,
    GOAL_ANSWER // to --version and its kin, or to a flag that lacks its value
} Goal;

typedef enum {
    NOT_AN_INPUT,
    INPUT_C,
    INPUT_OTHER_SOURCE, // that goes through the preprocessor, as C++ does
    INPUT_HEADER,
    INPUT_OTHER
} InputKind;

typedef struct {
    Flag flag;   // for an input, its name is the path
    size_t word; // where it starts
    InputKind input;
} Argument;

typedef struct {
    Strings given;
    Strings words;   // the same, with each response file's contents in its place
    Strings program; // the compiler, with any launchers before it
    LIST(Argument) arguments;
    Strings flags; // the meaningful ones
    Goal goal;
} Command;

// Reports a fault and returns false.
bool read_command(Strings given, Command *command);
// Whether it has any of the space-separated flags.
bool has_flag(const Command *command, const char *names);
// The last value of a flag, or null.
const char *flag_value(const Command *command, const char *name);

#endif
