#include "support/files.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// An endless file, such as a device, must not use up the machine's memory.
enum { MAX_FILE_BYTES = 256 << 20 };

static bool read_to_end(int file, Text *contents) {
    char block[1 << 16];
    while (contents->length <= MAX_FILE_BYTES) {
        const ssize_t length = read(file, block, sizeof block);
        if (length == 0) return true;
        if (length < 0 && errno != EINTR) return false;
        if (length > 0) text_add_bytes(contents, block, (size_t)length);
    }
    errno = EFBIG;
    return false;
}

bool read_file(const char *path, Text *contents) {
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) return false;
    const bool complete = read_to_end(file, contents);
    const int cause = errno;
    (void)close(file);
    errno = cause;
    return complete;
}

bool file_exists(const char *path) { return access(path, F_OK) == 0; }

static bool same_existing_file(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bool same_file(const char *a, const char *b) {
    return same_existing_file(a, b) || (same(base_name(a), base_name(b)) &&
                                        same_existing_file(directory_of(a), directory_of(b)));
}

const char *directory_of(const char *path) {
    const char *slash = strrchr(path, '/');
    if (!slash) return ".";
    return slash == path ? "/" : copy_bytes(path, (size_t)(slash - path));
}

const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *extension_of(const char *path) {
    const char *dot = strrchr(base_name(path), '.');
    return dot ? dot : path + strlen(path);
}

const char *path_from(const char *directory, const char *path) {
    return !directory || path[0] == '/' ? path : format("%s/%s", directory, path);
}

const char *real_path(const char *path) {
    char resolved[PATH_MAX];
    return realpath(path, resolved) ? format("%s", resolved) : NULL;
}

const char *relative_path(const char *folder, const char *path) {
    const char *from = real_path(folder);
    const char *to = real_path(directory_of(path));
    if (!from || !to) return path;
    from = same(from, "/") ? from : format("%s/", from);
    to = format("%s/%s", same(to, "/") ? "" : to, base_name(path));
    size_t shared = 0;
    for (size_t i = 0; from[i] && from[i] == to[i]; i++) {
        if (from[i] == '/') shared = i + 1;
    }
    Text way = {0};
    for (const char *c = from + shared; *c; c++) text_add(&way, *c == '/' ? "../" : "");
    text_add(&way, to + shared);
    return text_string(&way);
}
