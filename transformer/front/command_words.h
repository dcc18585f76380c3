// A compiler's command as words: quoting, response files, and where its own arguments start.
#ifndef HBGEN_COMMAND_WORDS_H
#define HBGEN_COMMAND_WORDS_H

#include "support/list.h"

#include <stdbool.h>

// Splits at blanks, as gcc does a response file: quotes group, and a backslash escapes.
Strings split_words(const char *text);
// The same as a shell does, where a backslash in quotes is mostly itself. Nothing is expanded.
Strings split_command(const char *text);
// The items of a list such as "a,b". A null list has none.
Strings split_at(const char *list, char separator);
// What split_words takes back to `words`.
const char *response_file_text(Strings words);

typedef struct {
    const char *directory; // of relative names; null for the current one
    bool keeps_unreadable; // as a word, like the compilers; otherwise it is a fault
    Strings words;
    Strings files; // that were read
} Expansion;

// Adds `words`, with the contents of each @FILE in its place. Reports a fault and returns false.
bool expand_response_files(Strings words, Expansion *expansion);

// How many words name the compiler, with launchers such as ccache before it.
size_t count_program_words(Strings command);
// The target in a cross compiler's name, such as aarch64-linux-gnu-cc. Null if there is none.
const char *target_in_name(Strings command);

#endif
