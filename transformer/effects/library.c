// What hbgen knows of functions whose bodies it cannot see.
#include "effects/effects.h"
#include "support/arena.h"
#include "support/text.h"

#include <string.h>

static const char mathematics[] =
    "sqrt cbrt pow exp exp2 expm1 log log2 log10 log1p sin cos tan asin acos atan atan2 sinh cosh "
    "tanh asinh acosh atanh erf erfc tgamma fabs floor ceil round lround llround trunc rint lrint "
    "nearbyint fmod remainder fmin fmax fdim fma hypot copysign ldexp scalbn ilogb logb nextafter "
    "cabs carg creal cimag conj cexp csqrt";
// A failed assertion ends the program; when it does so is not worth serial execution.
static const char without_effects[] =
    "abs labs llabs div ldiv lldiv toupper tolower isalpha isdigit isalnum isspace isupper islower "
    "isprint ispunct isxdigit ffs expect prefetch unreachable assume constant_p object_size "
    "assume_aligned __assert_fail __assert_rtn __assert alloca";
static const char readers[] = "strlen strnlen strcmp strncmp strcasecmp strncasecmp memcmp memchr "
                              "strchr strrchr strstr strspn strcspn strpbrk atoi atol atoll atof";
static const char first_writers[] =
    "memcpy memmove memset strcpy strncpy strcat strncat stpcpy sprintf snprintf qsort";
static const char allocators[] = "malloc calloc aligned_alloc strdup strndup";
static const char stream_users[] =
    "printf fprintf vprintf vfprintf dprintf puts fputs putchar putc fputc fwrite perror fflush "
    "putchar_unlocked putc_unlocked fputc_unlocked fputs_unlocked fwrite_unlocked wprintf fwprintf "
    "putwchar fputwc fputws __printf_chk __fprintf_chk getchar scanf";
static const char state_keepers[] = "rand srand random srandom drand48 lrand48 mrand48 strtok";
static const char jumpers[] = "longjmp _longjmp siglongjmp __longjmp_chk pthread_exit thrd_exit";

#define ALL_ARGUMENTS (ORIGIN_PARAMETERS | ORIGIN_NEAR)
#define ANYTHING (ALL_ARGUMENTS | ORIGIN_FAR | ORIGIN_GLOBAL)

static bool is_mathematics(const char *name) {
    const size_t length = strlen(name);
    return is_one_of(name, mathematics) || (length && strchr("fl", name[length - 1]) &&
                                            is_one_of(copy_bytes(name, length - 1), mathematics));
}

static bool passes_pointers(const Node *call) {
    for (size_t i = 1; i < call->operands.count; i++) {
        if (value_type(operand(call, i)->type)->holds_pointers) return true;
    }
    return false;
}

static void reads(Summary *summary, Origins origins) {
    PUSH(summary->accesses, (Access){.origins = origins, .is_indexed = true});
}

static void writes_argument(Summary *summary, size_t index) {
    PUSH(summary->accesses, (Access){.is_write = true,
                                     .origins = parameter_origin(index) | ORIGIN_NEAR,
                                     .is_indexed = true,
                                     .depends_on = parameter_origin(index)});
}

static void may_write(Summary *summary, Origins origins) {
    PUSH(summary->accesses,
         (Access){.is_write = true, .is_assumed = true, .origins = origins, .is_indexed = true});
}

// It is trusted not to write through a pointer to const.
static void describe_unknown(Summary *summary, const Node *call) {
    Origins writable = 0;
    for (size_t i = 1; i < call->operands.count; i++) {
        const Type *type = operand(call, i)->converted_type;
        if (type->kind != TYPE_POINTER || type->element->writable == type->element)
            writable |= parameter_origin(i - 1);
    }
    summary->traits = EFFECT_UNSEEN | EFFECT_LONG;
    const Origins returned = ALL_ARGUMENTS | ORIGIN_FAR | ORIGIN_FRESH;
    summary->result = (Value){returned, returned, ORIGIN_VARYING};
    summary->stored = returned;
    reads(summary, ANYTHING);
    LAST(summary->accesses).is_assumed = true;
    may_write(summary, writable | ORIGIN_NEAR | ORIGIN_FAR | ORIGIN_GLOBAL);
}

static bool describe_writer(Summary *summary, const char *name, const Node *call) {
    static const struct {
        const char *names;
        size_t written; // the argument
        bool does_more;
    } writers[] = {
        {"rand_r erand48 nrand48 jrand48", 0, false},
        {"frexp frexpf frexpl modf modff modfl strtol strtoul strtoll strtoull strtod strtof", 1,
         false},
        {"add_overflow sub_overflow mul_overflow", 2, false},
        {"fgetc getc getc_unlocked fscanf fseek strsep", 0, true},
        {"ungetc", 1, true},
        {"fgets getline strtok_r", 2, true},
        {"fread", 3, true},
    };
    for (size_t i = 0; i < COUNT_OF(writers); i++) {
        if (!is_one_of(name, writers[i].names)) continue;
        if (writers[i].does_more) describe_unknown(summary, call);
        reads(summary, ALL_ARGUMENTS);
        writes_argument(summary, writers[i].written);
        summary->stored |= ALL_ARGUMENTS & ~parameter_origin(writers[i].written);
        return true;
    }
    return false;
}

static bool describe_known(Summary *summary, const char *name, const Node *call) {
    if (is_one_of(name, readers)) {
        summary->traits = EFFECT_LONG;
        reads(summary, ALL_ARGUMENTS);
    } else if (is_one_of(name, first_writers)) {
        summary->traits = EFFECT_LONG;
        reads(summary, ALL_ARGUMENTS & ~parameter_origin(0));
        if (is_one_of(name, "strcat strncat qsort"))
            reads(summary, parameter_origin(0) | ORIGIN_NEAR);
        writes_argument(summary, 0);
        if (starts_with(name, "mem")) summary->stored = parameter_origin(1) | ORIGIN_FAR;
    } else if (is_one_of(name, allocators)) {
        summary->traits = EFFECT_UNSEEN;
        summary->result = (Value){ORIGIN_FRESH, ORIGIN_FRESH, ORIGIN_VARYING};
        reads(summary, ALL_ARGUMENTS);
    } else if (same(name, "free")) {
        summary->traits = EFFECT_UNSEEN;
        may_write(summary, ALL_ARGUMENTS);
    } else if (is_one_of(name, stream_users)) {
        describe_unknown(summary, call);
        summary->hazard =
            (Hazard){call->location, format("it uses a stdio stream, through '%s'", name)};
    } else if (is_one_of(name, state_keepers)) {
        describe_unknown(summary, call);
        summary->hazard = (Hazard){call->location,
                                   format("'%s' writes a global variable of the C library", name)};
    } else if (is_one_of(name, jumpers)) {
        summary->traits = EFFECT_UNSEEN | EFFECT_JUMPS;
        summary->hazard =
            (Hazard){call->location, format("'%s' cannot leave one thread for another", name)};
    } else {
        return describe_writer(summary, name, call) || is_mathematics(name) ||
               is_one_of(name, without_effects);
    }
    return true;
}

const Summary *library_summary(const Function *function, const Node *call) {
    const bool has_body = function && function->is_defined && !function->is_too_deep;
    if (has_body && !function->is_system) return NULL;
    Summary *summary = NEW(Summary);
    summary->result = (Value){ALL_ARGUMENTS, ORIGIN_PARAMETERS | ORIGIN_FAR, ORIGIN_PARAMETERS};
    const char *name = function ? function->name : "";
    const bool is_builtin = starts_with(name, "__builtin_");
    if (is_alloca(call)) summary->result = (Value){ORIGIN_FRESH, ORIGIN_FRESH, ORIGIN_VARYING};
    if (describe_known(summary, is_builtin ? name + strlen("__builtin_") : name, call))
        return summary;
    if (has_body) return NULL;
    const bool is_arithmetic = function && is_builtin && call->operands.count > 1 &&
                               !passes_pointers(call) && !function->never_returns;
    if (function && (function->is_declared_const || is_arithmetic)) {
        if (!function->is_system && !is_builtin) summary->traits = EFFECT_LONG;
        // Such as the address of errno, which each thread has its own of.
        if (call->operands.count == 1)
            summary->result = (Value){ORIGIN_FRESH, ORIGIN_FRESH, ORIGIN_VARYING};
    } else if (function && function->is_declared_pure) {
        summary->traits = EFFECT_LONG;
        reads(summary, ANYTHING);
    } else {
        describe_unknown(summary, call);
    }
    return summary;
}
