// A view is the file as some builds see it: those that take the same branches wherever that matters
// to the transformed functions. Each view is transformed by itself. Most files have only one.
#ifndef HBGEN_VIEWS_H
#define HBGEN_VIEWS_H

#include "views/builds.h"

// The name that the output gives to the number of its view.
#define VIEW_MACRO "HBGEN_VIEW"

// The builds of any further view get the code of an essential build, whose guards stop them.
enum { MAX_VIEWS = 32 };

typedef struct {
    const Program *program;
    Slice slice;
    Builds builds;
    LIST(size_t) nearest_builds; // for each view after the first, which is the unit's own
    size_t *view_of_build;
} Views;

Views find_views(const Program *program, Strings functions);
size_t view_count(const Views *views);
// Whether a build with hbgen's own flags, and only another compiler, has that view.
bool is_expected_view(const Views *views, size_t view);

// Code that has nothing to do with the functions may be more than libclang can read as gcc does.
typedef enum { WHOLE_FILE, ONLY_THE_SLICE } Extent;
Input view_input(const Views *views, size_t view, Extent extent);

// Directives for the top of the output that lead each build to the text given for its view.
const char *view_selector(const Views *views, Strings texts);

#endif
