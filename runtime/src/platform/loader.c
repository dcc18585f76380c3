/* glibc has no function that tells. But its loader's locks are ordinary recursive mutexes among the
 * loader's own variables, and such a mutex names its owner. */
#include "platform/loader.h"

#include "platform/system.h"

#if defined(HBRT_LINUX) && defined(__GLIBC__)

#include <link.h>
#include <sys/auxv.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Other threads may be writing here, but none writes this thread's number. */
static __attribute__((no_sanitize("thread"))) bool holds_mutex_in(const char *start, size_t size) {
    const size_t step = _Alignof(pthread_mutex_t);
    for (size_t at = -(uintptr_t)start % step; at + sizeof(pthread_mutex_t) <= size; at += step) {
        const volatile pthread_mutex_t *mutex = (const volatile void *)(start + at);
        if (mutex->__data.__kind == PTHREAD_MUTEX_RECURSIVE && mutex->__data.__count > 0 &&
            (mutex->__data.__lock == 1 || mutex->__data.__lock == 2) && mutex->__data.__owner > 0 &&
            mutex->__data.__owner == syscall(SYS_gettid)) {
            return true;
        }
    }
    return false;
}

bool hbrt_holds_loader_lock(void) {
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): that is how the kernel passes it. */
    const char *loader = (const char *)getauxval(AT_BASE);
    if (!loader) return false;
    const ElfW(Ehdr) *header = (const void *)loader;
    const ElfW(Phdr) *segments = (const void *)(loader + header->e_phoff);
    for (size_t i = 0; i < header->e_phnum; i++) {
        if (segments[i].p_type != PT_LOAD || !(segments[i].p_flags & PF_W)) continue;
        if (holds_mutex_in(loader + segments[i].p_vaddr, segments[i].p_memsz)) return true;
    }
    return false;
}

#else

bool hbrt_holds_loader_lock(void) { return false; }

#endif
