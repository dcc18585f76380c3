// The files in which a compiler names its input: depfiles and preprocessed text. After it has read
// a stand-in, they must name the user's source.
#ifndef HBGEN_RECORDS_H
#define HBGEN_RECORDS_H

#include "driver/output.h"
#include "launcher/stand_in.h"

typedef enum { RECORD_DEPFILE, RECORD_PREPROCESSED } RecordKind;

typedef struct {
    RecordKind kind;
    const char *written;     // where the compiler may write it
    const char *destination; // where the user wants it; "-" for standard output
} Record;

typedef struct {
    LIST(Record) files;
    const char *standard_output; // where the compiler's must go, or null
    bool has_phony_headers;      // by -MP
} Records;

// Edits `words`, a copy of the command's, so that the records go to `scratch` where they can. A
// compiler's child that outlives an interrupt then cannot leave a wrong depfile behind.
Records divert_records(const Command *command, const char *scratch, Strings *words);
// What to write, once the compiler has ended.
Outputs restored_records(const Records *records, StandIns stand_ins, Aliases aliases);

#endif
