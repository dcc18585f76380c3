#include "analysis/memory.h"

#include "effects/pointers.h"
#include "support/arena.h"

Accesses all_accesses_of(const FunctionFacts *facts, const Op *op) {
    if (op->kind != OP_CALL) return effects_of(facts, op)->accesses;
    Accesses all = {0};
    EACH (access, effects_of(facts, op)->accesses) PUSH(all, access);
    EACH (access, callee_effects_of(facts, op)->accesses) PUSH(all, access);
    return all;
}

static const ObjectSet *find_escapes(const FunctionFacts *facts) {
    const Graph *graph = facts->graph;
    ObjectSet *escaped = NEW_ARRAY(ObjectSet, graph->ops.count);
    Ops grown = {0};
    EACH (op, graph->ops) {
        escaped[op->number] =
            with_reached(graph->function,
                         effects_of(facts, op)->escapes | callee_effects_of(facts, op)->escapes);
        if (escaped[op->number]) PUSH(grown, op);
    }
    EACH (op, grown) {
        EACH (successor, op->successors) {
            if (escaped[op->number] & ~escaped[successor->number]) PUSH(grown, successor);
            escaped[successor->number] |= escaped[op->number];
        }
    }
    return escaped;
}

const Memory *find_memory(const FunctionFacts *facts) {
    Memory *memory = NEW(Memory);
    memory->escaped = find_escapes(facts);
    EACH (op, facts->graph->ops) {
        const Accesses accesses = all_accesses_of(facts, op);
        EACH (access, accesses) {
            if (access.kind == ACCESS_WRITE) PUSH(memory->writes, access);
        }
    }
    return memory;
}

Setting setting_at(const FunctionFacts *facts, const Op *op) {
    return (Setting){
        .function = facts->graph->function,
        .escaped = facts->memory->escaped[op->number],
        // Those to workspaces are not among them.
        .writes = facts->graph->function->cycle->workspace_bit ? NULL : &facts->memory->writes};
}
