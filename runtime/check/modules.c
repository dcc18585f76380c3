#include "modules.h"

#include <link.h>

struct search {
    uintptr_t address;
    struct module module;
    struct range thread_locals;
};

static int find_segment(struct dl_phdr_info *info, size_t size, void *data) {
    (void)size;
    struct search *search = data;
    for (size_t i = 0; i < info->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &info->dlpi_phdr[i];
        const struct range loaded = {info->dlpi_addr + segment->p_vaddr, segment->p_memsz};
        const struct range own = {(uintptr_t)info->dlpi_tls_data, segment->p_memsz};
        if (segment->p_type == PT_LOAD && holds(loaded, search->address)) {
            search->module.path = *info->dlpi_name ? info->dlpi_name : "/proc/self/exe";
            search->module.base = info->dlpi_addr;
            return 1;
        }
        if (segment->p_type == PT_TLS && own.start && holds(own, search->address)) {
            search->thread_locals = own;
            return 1;
        }
    }
    return 0;
}

static struct search search_at(uintptr_t address) {
    const struct range before = pause_watching();
    struct search search = {.address = address};
    (void)dl_iterate_phdr(find_segment, &search);
    resume_watching(before);
    return search;
}

struct module hbck_module_at(uintptr_t address) { return search_at(address).module; }

bool hbck_is_thread_local(uintptr_t address) {
    static PER_THREAD STACK_OF(struct range) known;
    for (size_t i = 0; i < known.count; i++) {
        if (holds(known.items[i], address)) return true;
    }
    const struct range found = search_at(address).thread_locals;
    if (found.bytes) *PUSH_ONTO(known) = found;
    return found.bytes != 0;
}
