#include "launcher/scratch.h"

#include "support/diagnostics.h"
#include "support/files.h"

#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_OPEN_FOLDERS = 8 };

static const char *scratch;

static const char *create_under(const char *parent) {
    // Its name goes into flags of the form -ffile-prefix-map=A=B and -Wp,A,B.
    const char *real = parent ? real_path(parent) : NULL;
    if (!real || strpbrk(real, "=,")) return NULL;
    Text path = {0};
    text_format(&path, "%s/hbgen-XXXXXX", real);
    return mkdtemp(path.bytes);
}

const char *create_scratch(void) {
    scratch = create_under(getenv("TMPDIR"));
    if (!scratch) scratch = create_under("/tmp");
    if (!scratch)
        report_error((Location){0}, "cannot make a temporary folder: %s", strerror(errno));
    (void)atexit(remove_scratch); // for when memory runs out
    return scratch;
}

bool write_scratch_file(const char *path, const char *text) {
    for (const char *slash = strchr(path + strlen(scratch), '/'); slash;
         slash = strchr(slash + 1, '/'))
        (void)mkdir(copy_bytes(path, (size_t)(slash - path)), 0700);
    FILE *file = fopen(path, "wx");
    if (!file && errno == EEXIST) return true;
    const bool is_written = file && fputs(text, file) != EOF;
    if (file && fclose(file) == 0 && is_written) return true;
    report_error((Location){0}, "cannot write '%s': %s", path, strerror(errno));
    return false;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status;
    (void)kind;
    (void)place;
    (void)remove(path);
    return 0;
}

void remove_scratch(void) {
    if (scratch) (void)nftw(scratch, remove_entry, MAX_OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    scratch = NULL;
}
