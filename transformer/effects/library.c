#include "effects/library.h"

#include "front/read.h"
#include "support/arena.h"
#include "support/text.h"

#include <string.h>

typedef enum { RETURNS_NUMBER, RETURNS_ARGUMENT, RETURNS_FRESH, RETURNS_ANYTHING } Returns;

typedef struct {
    const char *names;
    // A letter for each argument, the last for all further ones. What it points to is: (r)ead,
    // read as a (s)tring, (w)ritten, (u)pdated, (f)reed, (c)opied with its pointers, (p)rinted,
    // (o)verwritten with a number, set to point into the (e)nd of the first, or (-) left alone.
    const char *arguments;
    Returns returns;
    Traits traits;
    HazardKind hazard;
} Known;

enum {
    LONG = EFFECT_LONG,
    ERRNO = EFFECT_SETS_ERRNO,
    OPAQUE = EFFECT_UNSEEN | EFFECT_LONG | EFFECT_SETS_ERRNO
};

// Each of these two also stands for its name with f or l added.
static const Known mathematics[] = {
    {"sqrt pow exp exp2 expm1 log log2 log10 log1p sin cos tan asin acos atan atan2 sinh cosh "
     "tanh asinh acosh atanh erf erfc tgamma lround llround lrint fmod remainder fdim fma hypot "
     "ldexp scalbn ilogb logb nextafter cabs carg cexp csqrt",
     "-", .traits = ERRNO},
    {"cbrt fabs floor ceil round trunc rint nearbyint fmin fmax copysign creal cimag conj", "-",
     .traits = 0},
    {"frexp modf", "-o", .traits = 0},
};

static const Known library[] = {
    {"abs labs llabs div ldiv lldiv toupper tolower isalpha isdigit isalnum isspace isupper "
     "islower isprint ispunct isxdigit ffs",
     "-", .traits = 0},
    {"strlen strnlen strcmp strncmp strcasecmp strncasecmp strspn strcspn", "s", .traits = LONG},
    {"strchr strrchr strstr strpbrk", "s", RETURNS_ARGUMENT, .traits = LONG},
    {"memcmp", "r", .traits = LONG},
    {"memchr", "r", RETURNS_ARGUMENT, .traits = LONG},
    {"atoi atol atoll atof", "s", .traits = LONG | ERRNO},
    {"strtol strtoul strtoll strtoull strtod strtof strtold", "se-", .traits = ERRNO},
    {"memcpy memmove", "wc-", RETURNS_ARGUMENT, .traits = LONG},
    {"memset", "w-", RETURNS_ARGUMENT, .traits = LONG},
    {"strcpy strncpy stpcpy", "ws", RETURNS_ARGUMENT, .traits = LONG},
    {"strcat strncat", "us", RETURNS_ARGUMENT, .traits = LONG},
    {"sprintf snprintf", "wp", .traits = LONG},
    {"sscanf", "ssw", .traits = LONG | ERRNO},
    {"rand_r erand48 nrand48 jrand48", "u", .traits = 0},
    {"time gettimeofday timespec_get clock_gettime getrusage", "w", .traits = OPAQUE},
    {"fgetc getc getc_unlocked ungetc fseek fread", "u", .traits = OPAQUE},
    {"fgets", "u", RETURNS_ARGUMENT, .traits = OPAQUE},
    {"fscanf", "usw", .traits = OPAQUE},
    {"malloc calloc aligned_alloc", "-", RETURNS_FRESH, .traits = EFFECT_ALLOCATES},
    {"strdup strndup", "s", RETURNS_FRESH, .traits = EFFECT_ALLOCATES},
    {"alloca", "-", RETURNS_FRESH, .traits = 0},
    {"free", "f", .traits = EFFECT_ALLOCATES},
    {"scanf", "sw", .traits = OPAQUE, HAZARD_STREAM},
    {"printf fprintf dprintf puts fputs putchar putc fputc fwrite perror fflush putchar_unlocked "
     "putc_unlocked fputc_unlocked fputs_unlocked fwrite_unlocked wprintf fwprintf putwchar fputwc "
     "fputws __printf_chk __fprintf_chk getchar",
     "p", .traits = OPAQUE, HAZARD_STREAM},
    {"rand srand random srandom drand48 srand48 lrand48 mrand48", "-", .traits = OPAQUE,
     HAZARD_LIBRARY_STATE},
    {"__errno_location __error __errno", "-", RETURNS_ANYTHING, .hazard = HAZARD_ERRNO},
};

// These are known only behind __builtin_: a program may well have its own `expect`.
static const Known builtins[] = {
    {"expect expect_with_probability prefetch unreachable assume constant_p object_size "
     "dynamic_object_size",
     "-", .traits = 0},
    {"assume_aligned", "-", RETURNS_ARGUMENT, .traits = 0},
    {"add_overflow sub_overflow mul_overflow sadd_overflow ssub_overflow smul_overflow "
     "uadd_overflow usub_overflow umul_overflow saddl_overflow ssubl_overflow smull_overflow "
     "uaddl_overflow usubl_overflow umull_overflow saddll_overflow ssubll_overflow "
     "smulll_overflow uaddll_overflow usubll_overflow umulll_overflow",
     "--o", .traits = 0},
};

// Builtins that start with one of these only compute.
static const char *const arithmetic_builtins[] = {
    "clz",           "ctz",          "clrsb",      "ffs",         "popcount",      "parity",
    "bswap",         "rotate",       "bitreverse", "isnan",       "isinf",         "isfinite",
    "isnormal",      "isgreater",    "isless",     "isunordered", "signbit",       "fpclassify",
    "huge_val",      "inf",          "nan",        "complex",     "shufflevector", "convertvector",
    "classify_type", "elementwise_", "reduce_"};

// Of these, nothing is known beyond the hazard.
static const Known hazards[] = {
    {"vprintf vfprintf error error_at_line warn warnx vwarn vwarnx vdprintf vwprintf vfwprintf "
     "vscanf wscanf vwscanf getchar_unlocked getwchar getwchar_unlocked putwchar_unlocked gets "
     "psignal psiginfo __vprintf_chk __vfprintf_chk __dprintf_chk __vdprintf_chk __wprintf_chk "
     "__fwprintf_chk",
     .hazard = HAZARD_STREAM},
    {"strtok seed48 lcong48 initstate setstate gmtime localtime asctime ctime getdate hsearch "
     "hcreate hdestroy ecvt fcvt qecvt qfcvt l64a mblen mbtowc wctomb setlocale localeconv "
     "setenv unsetenv putenv clearenv getopt getopt_long getopt_long_only tmpnam ctermid cuserid "
     "ttyname ptsname getlogin getpass crypt strsignal inet_ntoa ether_ntoa ether_aton "
     "getpwnam getpwuid getpwent setpwent endpwent fgetpwent getgrnam getgrgid getgrent setgrent "
     "endgrent fgetgrent getspnam getspent setspent endspent gethostbyname gethostbyname2 "
     "gethostbyaddr gethostent sethostent endhostent getnetbyname getnetbyaddr getnetent setnetent "
     "endnetent getprotobyname getprotobynumber getprotoent setprotoent endprotoent getservbyname "
     "getservbyport getservent setservent endservent getmntent getutent getutid getutline setutent "
     "endutent getutxent getutxid getutxline setutxent endutxent getusershell setusershell "
     "endusershell",
     .hazard = HAZARD_LIBRARY_STATE},
    {"longjmp _longjmp siglongjmp __longjmp_chk pthread_exit thrd_exit", .hazard = HAZARD_JUMP},
};

static const Known *find_known(const Known *table, size_t count, const char *name) {
    for (size_t i = 0; i < count; i++) {
        if (is_one_of(name, table[i].names)) return &table[i];
    }
    return NULL;
}

static const Known *find_in_library(const char *name) {
    const size_t length = strlen(name);
    const Known *known = find_known(library, COUNT_OF(library), name);
    if (!known) known = find_known(mathematics, COUNT_OF(mathematics), name);
    if (!known && length && strchr("fl", name[length - 1]))
        known = find_known(mathematics, COUNT_OF(mathematics), copy_bytes(name, length - 1));
    return known;
}

// Through the pointer that is argument `index`: at one object of `type`, or with none, at several.
static Access *touch(Summary *summary, AccessKind kind, size_t index, const Type *type) {
    static Symbol parameter = {.kind = SYMBOL_LOCAL, .name = "parameter"};
    const Regions regions = {.near = set_of(index)};
    Path path = {.root = &parameter, .type = type};
    PUSH(path.steps,
         (Step){.kind = STEP_POINTER, .element = type, .index = {.is_unknown = type == NULL}});
    PUSH(summary->accesses,
         (Access){.kind = kind,
                  .regions = regions,
                  .path = path,
                  .clues = {.depends_on.parameters = set_of(index), .is_moved = type == NULL}});
    return &LAST(summary->accesses);
}

static void leaves(Summary *summary, size_t index, Regions stored) {
    widen_regions(&summary->written, (Regions){.near = set_of(index)});
    widen_value(
        &summary->stored,
        (Value){.target = stored, .depends_on.parameters = ~(ParameterSet)0, .is_moved = true});
    widen_regions(&summary->escapes, (Regions){.near = stored.near, .far = stored.far});
}

// As by %n. A string is not taken for the one byte of %hhn.
static bool may_be_counted_into(const Node *argument) {
    const Type *pointee = pointee_of(argument);
    return pointee->kind == TYPE_INTEGER && !pointee->is_const && !same(pointee->identity, "char");
}

static void describe_argument(Summary *summary, char use, size_t index, const Node *call) {
    const Node *argument = arguments_of(call).items[index];
    const Type *pointee = pointee_of(argument);
    if (!pointee || use == '-') return;
    if (strchr("rsucp", use)) touch(summary, ACCESS_READ, index, NULL)->is_text = use == 's';
    if (use == 'f') touch(summary, ACCESS_RELEASE, index, NULL);
    if (strchr("wuoe", use) || (use == 'p' && may_be_counted_into(argument))) {
        touch(summary, ACCESS_WRITE, index, strchr("oe", use) ? pointee : NULL);
        // What comes from a file or a text may spell a pointer.
        leaves(summary, index,
               (Regions){.near = use == 'e' ? set_of(0) : 0,
                         .unknown = summary->traits & ERRNO && use != 'e'});
    }
    // A copy between objects of different types may turn bytes into a pointer.
    if (use == 'c') {
        const Type *target = pointee_of(uncast(operand(call, 1)));
        leaves(summary, 0,
               (Regions){.far = set_of(index),
                         .unknown = !target || !pointee_of(uncast(argument)) ||
                                    !same_type(target, pointee_of(uncast(argument))) ||
                                    target->size <= 1 || target->holds_union});
    }
    if (use == 'p' && pointee->size != 1) summary->escapes.near |= set_of(index); // by %p
}

// These are given a size, which may well be that of several rows, or of the rest of a struct.
static Overrun overrun_of(const Node *call, const char *name, const Node *pointer) {
    if (is_one_of(name, "fread fwrite qsort bsearch")) return OVERRUN_ROWS;
    if (!is_one_of(name, "memcpy memmove memset memcmp memchr")) return OVERRUN_NONE;
    const Node *size = without_parentheses(LAST(call->operands));
    const Node *start = uncast(pointer);
    if (is_operator(start, NODE_UNARY, "&")) {
        start = without_parentheses(operand(start, 0));
    } else if (start->type->kind != TYPE_ARRAY) {
        return OVERRUN_ROWS;
    }
    if (size->kind == NODE_SIZEOF && size->mentions.count &&
        same_expression(LAST(size->mentions), start))
        return OVERRUN_NONE;
    if (!size->is_constant || !start->type->size) return OVERRUN_ROWS;
    if ((size_t)size->value <= start->type->size) return OVERRUN_NONE;
    return start->kind == NODE_MEMBER ? OVERRUN_MEMBERS : OVERRUN_ROWS;
}

static Dependence result_dependence(bool varies) {
    return scattered((Dependence){.parameters = ~(ParameterSet)0, .varies = varies});
}

static const Summary *describe_known(const Known *known, const Node *call, const char *name) {
    Summary *summary = NEW(Summary);
    const Nodes arguments = arguments_of(call);
    const size_t letters = strlen(known->arguments);
    summary->traits = known->traits;
    for (size_t i = 0; i < arguments.count; i++) {
        size_t described = summary->accesses.count;
        describe_argument(summary, known->arguments[i < letters ? i : letters - 1], i, call);
        while (described < summary->accesses.count)
            summary->accesses.items[described++].overrun =
                overrun_of(call, name, arguments.items[i]);
    }
    summary->hazard = (Hazard){known->hazard, call->location, name};
    summary->result = (Value){.target = {.near = known->returns == RETURNS_ARGUMENT ? set_of(0) : 0,
                                         .unknown = known->returns == RETURNS_ANYTHING,
                                         .fresh = known->returns == RETURNS_FRESH},
                              .depends_on = result_dependence(known->traits & EFFECT_UNSEEN ||
                                                              known->returns == RETURNS_FRESH),
                              .is_moved = true};
    // A stream may have been given a buffer of the program's.
    if (known->hazard == HAZARD_STREAM) {
        PUSH(summary->accesses, (Access){.kind = ACCESS_WRITE,
                                         .regions = UNKNOWN_REGIONS,
                                         .clues.evidence = EVIDENCE_ASSUMED});
    }
    return summary;
}

static const Regions all_reachable = {
    .near = ~(ParameterSet)0, .far = ~(ParameterSet)0, .unknown = true};

static Regions reachable_by(const Node *call) {
    Regions regions = UNKNOWN_REGIONS;
    const Nodes arguments = arguments_of(call);
    EACH (argument, arguments) {
        if (pointee_of(argument) || argument->type->holds_pointers)
            regions.near = regions.far |= set_of(argument_index);
    }
    return regions;
}

static void assume(Summary *summary, AccessKind kind, Regions regions) {
    PUSH(summary->accesses, (Access){.kind = kind,
                                     .regions = regions,
                                     .clues = {.evidence = EVIDENCE_ASSUMED, .is_moved = true}});
}

static void note_handed_pointers(Summary *summary, const Node *call) {
    const Nodes arguments = arguments_of(call);
    EACH (argument, arguments) {
        const Type *pointee = argument->converted_type->element;
        if (pointee ? pointee->is_const || pointee->kind == TYPE_FUNCTION
                    : !argument->converted_type->holds_writable_pointer)
            continue;
        Access *handed = touch(summary, ACCESS_WRITE, argument_index, NULL);
        handed->path = (Path){0};
        handed->clues.evidence = EVIDENCE_HANDED;
    }
}

static Summary *describe_unknown(const Node *call) {
    Summary *summary = NEW(Summary);
    summary->traits = OPAQUE;
    summary->result = (Value){.target = all_reachable, .depends_on.varies = true, .is_moved = true};
    summary->written = summary->escapes = all_reachable;
    summary->stored = (Value){.target = UNKNOWN_REGIONS, .depends_on.varies = true};
    assume(summary, ACCESS_READ, reachable_by(call));
    assume(summary, ACCESS_WRITE, reachable_by(call));
    note_handed_pointers(summary, call);
    return summary;
}

const Summary *unknown_summary(const Node *call) { return describe_unknown(call); }

// One that is declared `pure` may read anything, and one that is declared `const` nothing.
static const Summary *describe_computation(const Node *call, Traits traits, bool reads) {
    Summary *summary = NEW(Summary);
    summary->traits = traits;
    summary->result =
        (Value){.target = all_reachable, .depends_on = result_dependence(false), .is_moved = true};
    // It may return a pointer as a number.
    if (!call->type->holds_pointers) summary->escapes = all_reachable;
    if (reads) assume(summary, ACCESS_READ, reachable_by(call));
    return summary;
}

static Atomicity atomicity_of(const char *name, const Node *call) {
    static const struct {
        const char *part;
        Atomicity atomicity;
    } kinds[] = {{"_load", ATOMIC_LOAD},         {"_add", ATOMIC_ADD},
                 {"_sub", ATOMIC_ADD},           {"_xor", ATOMIC_XOR},
                 {"_nand", ATOMIC_REPLACE},      {"_or", ATOMIC_OR},
                 {"_fetch_and_and", ATOMIC_AND}, {"atomic_fetch_and", ATOMIC_AND},
                 {"_and_fetch", ATOMIC_AND}};
    const Nodes arguments = arguments_of(call);
    long long stored = -1;
    if (strstr(name, "_store") && arguments.count == 3) {
        // Out of a macro the operands come in clang's order, which has the value last.
        const bool is_in_macro = arguments.items[0]->range.start == arguments.items[2]->range.start;
        if (constant_value(arguments.items[is_in_macro ? 2 : 1], &stored) &&
            (stored == 0 || stored == 1))
            return stored ? ATOMIC_SET : ATOMIC_CLEAR;
    }
    for (size_t i = 0; i < COUNT_OF(kinds) && call->type->kind != TYPE_FLOATING; i++) {
        if (strstr(name, kinds[i].part)) return kinds[i].atomicity;
    }
    return strstr(name, "_load") ? ATOMIC_LOAD : ATOMIC_REPLACE;
}

// The first argument is the atomic. Any other pointer is a value, or else a place for one.
static const Summary *describe_atomic(const char *name, const Node *call) {
    const Nodes arguments = arguments_of(call);
    if (!arguments.count || !pointee_of(arguments.items[0])) return describe_unknown(call);
    Summary *summary = NEW(Summary);
    const Atomicity atomicity = atomicity_of(name, call);
    const Type *type = pointee_of(arguments.items[0]);
    summary->traits = EFFECT_UNSEEN;
    summary->result = (Value){
        .target = {.far = set_of(0), .unknown = true}, .depends_on.varies = true, .is_moved = true};
    // A pointer that is merely loaded leads to one place, as a plain one does.
    if (atomicity == ATOMIC_LOAD && pointee_of(call))
        summary->result = (Value){.target.far = set_of(0), .depends_on.parameters = set_of(0)};
    summary->escapes = (Regions){.near = ~set_of(0), .far = ~(ParameterSet)0};
    touch(summary, atomicity == ATOMIC_LOAD ? ACCESS_READ : ACCESS_WRITE, 0, type)
        ->clues.atomicity = atomicity;
    leaves(summary, 0, UNKNOWN_REGIONS);
    const bool takes_places = strstr(name, "atomic_compare_exchange") ||
                              is_one_of(name, "__atomic_load __atomic_store __atomic_exchange");
    EACH (argument, arguments) {
        if (!takes_places || !argument_index || !pointee_of(argument)) continue;
        touch(summary, ACCESS_WRITE, argument_index, NULL)->clues.evidence = EVIDENCE_ASSUMED;
        leaves(summary, argument_index, UNKNOWN_REGIONS);
    }
    return summary;
}

static bool is_atomic_builtin(const char *name) {
    return starts_with(name, "__atomic_") || starts_with(name, "__c11_atomic_") ||
           starts_with(name, "__sync_");
}

static bool is_arithmetic_builtin(const char *name) {
    for (size_t i = 0; i < COUNT_OF(arithmetic_builtins); i++) {
        if (starts_with(name, arithmetic_builtins[i])) return true;
    }
    return false;
}

Function *comparison_function(const Node *call) {
    const Function *callee = called_function(call);
    if (!callee || !callee->is_system || !is_one_of(callee->name, "qsort bsearch")) return NULL;
    const Node *last = without_parentheses(LAST(call->operands));
    while (last->kind == NODE_CAST || is_operator(last, NODE_UNARY, "&"))
        last = without_parentheses(operand(last, 0));
    return last->kind == NODE_NAME ? last->symbol->function : NULL;
}

static const Summary *describe_sorting(const Node *call, const char *name) {
    static const Known sorting = {"qsort", "u-", .traits = LONG};
    static const Known searching = {"bsearch", "rr-", .traits = LONG};
    Summary *summary =
        (Summary *)describe_known(same(name, "qsort") ? &sorting : &searching, call, name);
    if (same(name, "qsort")) leaves(summary, 0, (Regions){.far = set_of(0)});
    summary->result.target.near = set_of(1);
    return summary;
}

static const Summary *describe_by_name(const char *spelled, bool is_library, const Node *call) {
    const bool is_builtin = starts_with(spelled, "__builtin_");
    const char *name = is_builtin ? spelled + strlen("__builtin_") : spelled;
    const Known *known = is_builtin ? find_known(builtins, COUNT_OF(builtins), name) : NULL;
    if (!known && (is_builtin || is_library)) known = find_in_library(name);
    if (known) return describe_known(known, call, name);
    if (is_atomic_builtin(name)) return describe_atomic(name, call);
    if (is_builtin && is_arithmetic_builtin(name)) return describe_computation(call, 0, false);
    return NULL;
}

// A descriptor has a position, which those who are given the same one share.
static void note_descriptor(Summary *summary, const char *name, const Node *call) {
    if (call->operands.count < 4 || operand(call, 1)->type->kind != TYPE_INTEGER ||
        !is_one_of(name, "read write readv writev send recv lseek"))
        return;
    const Node *file = operand(call, 1);
    if (same(name, "write") && file->is_constant && (file->value == 1 || file->value == 2)) {
        summary->hazard = (Hazard){HAZARD_STREAM, call->location, name};
        return;
    }
    const Symbol *named = named_symbol(file);
    PUSH(summary->accesses, (Access){.kind = ACCESS_WRITE,
                                     .regions.globals = true,
                                     .clues = {.evidence = EVIDENCE_HANDED,
                                               .is_descriptor = true,
                                               .depends_on.parameters = set_of(0),
                                               .location = call->location,
                                               .through = named ? named->name : NULL}});
}

// A name may be that of the C library's function even where no header of its declared it.
static const Summary *describe_suspected(const char *spelled, const Node *call) {
    const char *name = spelled + (starts_with(spelled, "__builtin_") ? strlen("__builtin_") : 0);
    const Known *known = find_known(hazards, COUNT_OF(hazards), name);
    if (!known) known = find_in_library(name);
    Summary *summary = describe_unknown(call);
    if (known) summary->hazard = (Hazard){known->hazard, call->location, name};
    note_descriptor(summary, name, call);
    if (summary->hazard.kind == HAZARD_JUMP) summary->traits |= EFFECT_JUMPS;
    return summary;
}

static const Summary *describe_effect(const Function *function, const Node *call) {
    EACH (effect, unit_of(function)->effect_functions) {
        if (!same(effect.name, function->name)) continue;
        static const Traits orders[] = {[ORDER_KEPT] = EFFECT_ORDERED,
                                        [ORDER_OF_VIEW] = EFFECT_VIEWS,
                                        [ORDER_FREE] = EFFECT_FOLDS,
                                        [ORDER_NONE] = 0};
        const Known known = {effect.name, effect.arguments,
                             .traits = orders[effect.order] | (effect.is_long ? LONG : 0)};
        Summary *summary = (Summary *)describe_known(&known, call, effect.name);
        if (effect.own_memory >= OWN_MEMORY_KEPT) summary->escapes = all_reachable;
        if (effect.own_memory >= OWN_MEMORY_READ) assume(summary, ACCESS_READ, UNKNOWN_REGIONS);
        if (effect.own_memory == OWN_MEMORY_CHANGED) assume(summary, ACCESS_WRITE, UNKNOWN_REGIONS);
        for (size_t i = 0; i < summary->accesses.count; i++)
            summary->accesses.items[i].clues.is_deferred = true;
        return summary;
    }
    return NULL;
}

const Summary *library_summary(const Node *call) {
    const Function *function = called_function(call);
    if (!function) {
        const Summary *builtin =
            call->kind == NODE_BUILTIN ? describe_by_name(call->spelling, false, call) : NULL;
        return builtin ? builtin : describe_unknown(call);
    }
    const Summary *effect = describe_effect(function, call);
    if (effect) return effect;
    // When optimising, the C library's headers define some of these inline.
    if (function->is_system && find_known(hazards, COUNT_OF(hazards), function->name))
        return describe_suspected(function->name, call);
    const bool has_body =
        function->is_defined && !function->is_too_deep && (!function->is_weak || function->cycle);
    if (has_body && !function->is_system) return NULL;
    const Function *comparison = comparison_function(call);
    if (comparison && comparison->is_defined && !comparison->is_too_deep)
        return describe_sorting(call, function->name);
    const Summary *known = describe_by_name(function->name, function->is_system, call);
    if (known || has_body) return known;
    if (!function->is_declared_const && !function->is_declared_pure)
        return describe_suspected(function->name, call);
    const bool is_brief = function->is_declared_const &&
                          (function->is_system || starts_with(function->name, "__builtin_"));
    return describe_computation(call, is_brief ? 0 : EFFECT_LONG, !function->is_declared_const);
}
