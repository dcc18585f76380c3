#include "views/probe.h"

#include "front/flags.h"
#include "front/outline.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

static const char mark_prefix[] = "HBGEN_MARK_";

const char *probe_mark(size_t number) { return format("#define %s%zu\n", mark_prefix, number); }

Marks marks_reached(const Unit *unit, const char *text) {
    const Source probe = {"hbgen-probe.c", text, strlen(text)};
    Input input = {.source = &probe};
    const Strings flags = meaningful_flags(input_of(unit).flags, NULL);
    EACH (flag, flags) {
        if (!starts_with(flag, "-include")) PUSH(input.flags, flag);
    }
    const Strings names = macros_defined_in_order(input);
    Marks marks = {0};
    EACH (name, names) {
        if (starts_with(name, mark_prefix))
            PUSH(marks, (size_t)strtoul(name + strlen(mark_prefix), NULL, 10));
    }
    return marks;
}
