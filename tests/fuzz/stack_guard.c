// A long chain of calls, which a helper stops by reading the stack pointer. Only whether it stopped
// is reported, since the depth at which it does is the compiler's business.
#include "grammar.h"
#include "programs.h"

static const Rule stack_now_rules[] = {
    RULE(3, 0, "return (word)__builtin_frame_address(0);\n"),
    RULE(1, 0, "const char *frame = __builtin_frame_address(0);\nreturn (word)frame;\n"),
    RULE(1, 0, "word now;\n__asm__ volatile(READ_STACK_POINTER : \"=r\"(now));\nreturn now;\n"),
};

static const Rule linkage_rules[] = {
    RULE(2, 0, "static inline"),
    RULE(1, 0, "__attribute__((noinline)) static"),
};

static const Rule is_deep_rules[] = {
    RULE(2, 0, "too_deep_$$()"),
    RULE(1, 0, "stack_now_$$() < floor_$$"),
};

// The volatile store keeps the compiler from making a loop of the chain.
static const Rule descent_rules[] = {
    RULE(2, 0, "const int stopped = descend_$$(left - 1);\nunwound_$$ = left;\nreturn stopped;\n"),
    RULE(1, 0, "if (descend_$$(left - 1)) return 1;\nunwound_$$ = left;\nreturn 0;\n"),
};

static const Table guard_tables[] = {
    TABLE(stack_now), TABLE(linkage), TABLE(is_deep), TABLE(descent), END_OF_TABLES,
};

void put_stack_guard(unsigned seed) {
    static const Table *const tables[] = {guard_tables, NULL};
    Program program = {.seed = seed, .tables = tables};
    label_with(STACK_GUARD);
    expand(&(Scope){.program = &program},
           "static word floor_$$;\nstatic volatile int unwound_$$;\n"
           "${linkage} word stack_now_$$(void) {\n${stack_now}}\n"
           "${linkage} int too_deep_$$(void) { return stack_now_$$() < floor_$$; }\n\n"
           "HB_ITERATIVE static int descend_$$(int left) {\n"
           "if (${is_deep}) return 1;\nif (left == 0) return 0;\n${descent}}\n\n"
           "static unsigned run_$$(item *n) {\nfloor_$$ = stack_now_$$() - 16384;\n"
           "return (unsigned)descend_$$(n->size < 100 ? 1 : 50000);\n}\n\n");
}
