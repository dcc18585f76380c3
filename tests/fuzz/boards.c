// A search's board of 16 cells: its shape and home, the moves on it, and the reads of it.
#include "search.h"

static const Rule cell_width_rules[] = {
    RULE(3, 0, "", BINDS("cell_type", "unsigned")),
    RULE(2, 0, "", BINDS("cell_type", "unsigned char")),
    RULE(1, 0, "", BINDS("cell_type", "unsigned long")),
};

// ${b} points to the board, and ${in} selects a member of it.
#define AN_ARRAY (HAS_BOARD | IS_ARRAY)
#define A_STRUCT (HAS_BOARD | IS_STRUCT | FLAT)
#define OF_STRUCT                                                                                  \
    "object", "struct board_$$ $@", "pointer", "struct board_$$ *$@", "cell", "${in}cell[$@]"

static const Rule board_rules[] = {
    RULE(4, 0, "", .grants = STILL,
         BINDS("look", "key", "solution", "", "check_board", "", "fill_board", "")),
    KIND_RULE(WORKSPACE_ARRAY, 5, 0, "", .grants = AN_ARRAY | FLAT,
              BINDS("object", "${cell_type} $@[16]", "pointer", "${cell_type} *$@", "cell",
                    "${b}[$@]", "workspaces", "HB_WORKSPACE(${b}, 16);\n")),
    KIND_RULE(WORKSPACE_ARRAY, 2, 0, "", .grants = AN_ARRAY,
              BINDS("object", "${cell_type} $@[4][4]", "pointer", "${cell_type} (*$@)[4]", "cell",
                    "${b}[($@) / 4][($@) % 4]", "workspaces", "HB_WORKSPACE(${b}, 4);\n")),
    KIND_RULE(WORKSPACE_STRUCT, 4, 0, "struct board_$$ {\nchar side;\n${cell_type} cell[16];\n};\n",
              .grants = A_STRUCT, BINDS(OF_STRUCT, "workspaces", "HB_WORKSPACE(${b}, 1);\n")),
    KIND_RULE(WORKSPACE_HEAP, 4, 0, "struct board_$$ {\nint size;\n${cell_type} *cell;\n};\n",
              .grants = A_STRUCT,
              BINDS(OF_STRUCT, "workspaces",
                    "HB_WORKSPACE(${b}, 1);\nHB_WORKSPACE(${in}cell, ${in}size);\n", "allocate",
                    "${in}size = 16;\n${in}cell = malloc(16 * sizeof *${in}cell);\n", "release",
                    "free(${in}cell);\n")),
};

#define PASSED "b", "b", "in", "b->", "board_parameter", ", ${pointer|b}", "board_argument", ", b"

static const Rule board_home_rules[] = {
    RULE(1, STILL, ""),
    RULE(5, IS_ARRAY, "", BINDS(PASSED, "make_board", "${object|b};\n")),
    RULE(5, IS_STRUCT, "", BINDS(PASSED, "make_board", "${object|whole} = {0}, *b = &whole;\n")),
    KIND_RULE(WORKSPACE_GLOBAL, 3, IS_ARRAY, "static ${object|b_$$};\n", BINDS("b", "b_$$")),
    KIND_RULE(WORKSPACE_GLOBAL, 3, IS_STRUCT, "static ${object|b_$$};\n",
              BINDS("b", "&b_$$", "in", "b_$$.")),
    KIND_RULE(WORKSPACE_GLOBAL, 1, HAS_BOARD, "static ${pointer|b_$$};\n",
              BINDS("b", "b_$$", "in", "b_$$->", "make_board",
                    "b_$$ = calloc(1, sizeof(${object|}));\n", "drop_board", "free(b_$$);\n")),
};

// A hit on an overwritten board ends its solution with a zero, which no move writes.
static const Rule discipline_rules[] = {
    RULE(1, STILL, ""),
    RULE(5, HAS_BOARD, "", .grants = RESTORED,
         BINDS("known", "16u", "at", "${choice} % 16u", "readable", "key / 16u % 16u")),
    KIND_RULE(OVERWRITTEN_BOARD, 2, HAS_BOARD, "", .grants = OVERWRITTEN,
              BINDS("known", "depth", "at", "depth", "readable", "depth ? depth - 1 : 15",
                    "end_solution", "${cell|depth} = 0;\n", "measure_solution",
                    "while (${is_hit|result} && ${cell|depth}) depth++;\n")),
};

// A second workspace, which counts the moves that stand.
static const Rule ply_rules[] = {
    RULE(4, 0, ""),
    KIND_RULE(WORKSPACE_GLOBAL, 1, RESTORED, "static unsigned ply_$$;\n",
              BINDS("ply_workspace", "HB_WORKSPACE(&ply_$$, 1);\n", "advance", "ply_$$++;\n",
                    "retreat", "ply_$$--;\n", "plus_ply", " + ply_$$")),
};

#define PUT "void put_$$(unsigned at, unsigned long value${helper_parameter})"
#define SUM "unsigned sum_$$(unsigned count${helper_parameter})"
#define HELPERS                                                                                    \
    "${linkage}" PUT " {\n${tally}${cell|at} = (${cell_type})value;\n}\n${linkage}" SUM " {\n"     \
    "unsigned sum = (unsigned)${cell|15};\n"                                                       \
    "for (unsigned j = 0; j < count; j++) sum = sum * 31u + (unsigned)${cell|j};\nreturn "         \
    "sum;\n}\n"
#define BY_POINTER "helper_parameter", ", ${pointer|b}", "helper_argument", ", ${b}"
#define BY_HELPERS "put", "put_$$(${at}, $@${helper_argument})"
#define AS_DECLARED "helper_parameter", "${board_parameter}", "helper_argument", "${board_argument}"

static const Rule helpers_by_pointer_rules[] = {RULE(1, 0, HELPERS, BINDS("b", "b", "in", "b->"))};

static const Rule tally_rules[] = {RULE(5, 0, ""), RULE(1, UNBOUNDED, "kept_count_$$++;\n")};

// ${put|value} is an expression that stores in the cell ${at}.
static const Rule mover_rules[] = {
    RULE(1, STILL, ""),
    RULE(3, HAS_BOARD, HELPERS,
         BINDS(AS_DECLARED, "linkage", "static ", "put", "${cell|${at}} = (${cell_type})($@)")),
    RULE(3, HAS_BOARD, HELPERS, BINDS(AS_DECLARED, BY_HELPERS, "linkage", "static ")),
    RULE(1, HAS_BOARD, "${helpers_by_pointer}",
         BINDS(BY_POINTER, BY_HELPERS, "linkage", "static inline ")),
    KIND_RULE(OUTSIDE_MOVE, 2, HAS_BOARD,
              PUT ";\n" SUM ";\n#ifndef __HBGEN__\n${helpers_by_pointer}#endif\n",
              BINDS(BY_POINTER, BY_HELPERS, "linkage", "", "tally", "")),
};

// What keeps the solutions, and prints them where hbgen cannot see.
static const Rule keeper_rules[] = {
    RULE(1, STILL, ""),
    RULE(1, HAS_BOARD,
         "static ${cell_type} kept_$$[4][16];\nstatic unsigned kept_count_$$;\n"
         "void show_$$(const ${cell_type} *cell);\n#ifndef __HBGEN__\n"
         "void show_$$(const ${cell_type} *cell) { printf(\"o%x,\", (unsigned)*cell); }\n#endif\n"),
};

static const Rule printer_rules[] = {
    RULE(1, STILL, ""),
    RULE(1, HAS_BOARD,
         "static void print_$$(unsigned count${board_parameter}) {\n"
         "for (unsigned j = 0; j < count; j += 4) printf(\"%x.\", (unsigned)${cell|j});\n}\n"),
};

#define BY "(${choice} >> 4 | 1u)"
#define MOVE(make, undo) "${attempt}", BINDS("make", make "${advance}", "undo", "${retreat}" undo)
#define SWAP                                                                                       \
    "{\nconst ${cell_type} first = ${cell|0};\n${cell|0} = ${cell|${at}};\n${put|first};\n}\n"

static const Rule move_rules[] = {
    RULE(1, STILL, MOVE("", "")),
    RULE(1, OVERWRITTEN, MOVE("${put|" BY "};\n", "")),
    RULE(3, RESTORED, MOVE("${cell|${at}} += " BY ";\n", "${cell|${at}} -= " BY ";\n")),
    RULE(3, RESTORED, MOVE("${put|${cell|${at}} ^ " BY "};\n", "${put|${cell|${at}} ^ " BY "};\n")),
    RULE(5, RESTORED,
         MOVE("const ${cell_type} old_$i = ${cell|${at}};\n${put|" BY "};\n", "${put|old_$i};\n")),
    RULE(1, RESTORED, MOVE(SWAP, SWAP)),
    RULE(1, RESTORED | FLAT,
         MOVE("${cell_type} saved_$i[16];\nmemcpy(saved_$i, &${cell|0}, sizeof saved_$i);\n"
              "${put|" BY "};\n${cell|$n}++;\n",
              "memcpy(&${cell|0}, saved_$i, sizeof saved_$i);\n")),
    KIND_RULE(BOARD_POINTER, 2, RESTORED,
              MOVE("${cell_type} *moved_$i = &${cell|${at}};\n*moved_$i += " BY ";\n",
                   "*moved_$i -= " BY ";\n")),
};

// A pointer into the board that is an argument, or a local of the whole call.
static const Rule watch_rules[] = {
    RULE(7, 0, ""),
    KIND_RULE(BOARD_POINTER, 1, HAS_BOARD, "",
              BINDS("watch_parameter", ", MAYBE_UNUSED const ${cell_type} *watched",
                    "watch_argument", ", &${cell|${at}}", "first_watched", ", &${cell|15}",
                    "plus_watched", " + (unsigned)*watched")),
    KIND_RULE(BOARD_POINTER, 1, HAS_BOARD, "",
              BINDS("watch_local",
                    "MAYBE_UNUSED const ${cell_type} *watched = &${cell|${readable}};\n",
                    "plus_watched", " + (unsigned)*watched")),
};

static const Rule look_rules[] = {
    RULE(3, 0, "(sum_$$(${known}${helper_argument})${plus_ply}${plus_watched})"),
    RULE(2, 0, "((unsigned)${cell|${readable}}${plus_ply}${plus_watched})"),
};

static const Rule solution_rules[] = {
    RULE(2, 0, "printf(\"s%x,\", ${look});\n"),
    RULE(1, 0,
         "for (unsigned j = 0; j < ${known}; j += 3) putchar('a' + (int)(${cell|j} % 26u));\n"),
    RULE(2, 0, "print_$$(${known}${board_argument});\n"),
    RULE(1, 0, "kept_$$[1][kept_count_$$++ % 16] = (${cell_type})${look};\n"),
    RULE(1, 0,
         "if (key % 64u > kept_count_$$) {\nkept_count_$$ = key % 64u;\n"
         "kept_$$[2][0] = (${cell_type})${look};\n}\n"),
    RULE(1, FLAT,
         "{\nconst ${cell_type} *from = &${cell|0};\n"
         "for (unsigned j = 0; j < ${known}; j++) kept_$$[3][j] += *from++;\n}\n"),
    RULE(1, 0, "HB_ORDERED show_$$(&${cell|${readable}});\n"),
    RULE(2, FLAT,
         "memcpy(kept_$$[kept_count_$$++ % 4], &${cell|0}, ${known} * sizeof(${cell_type}));\n"),
    RULE(1, 0, "for (unsigned j = 0; j < ${known}; j++) kept_$$[0][j] = ${cell|j};\n"),
};

static const Rule fill_board_rules[] = {
    RULE(1, 0, "for (unsigned j = 0; j < 16; j++) ${cell|j} = (${cell_type})mix(n->v, j);\n"),
};

static const Rule check_board_rules[] = {
    RULE(1, 0,
         "${measure_solution}unsigned board = (unsigned)${cell|15}${plus_ply}, kept = 0;\n"
         "for (unsigned j = 0; j < ${known}; j++) board = mix(board, (unsigned)${cell|j});\n"
         "for (int j = 0; j < 64; j++) kept = mix(kept, (unsigned)kept_$$[j / 16][j % 16]);\n"
         "printf(\"board=%x,kept=%x:%u,\", board, kept, kept_count_$$);\n"),
};

const Table board_tables[] = {
    TABLE(cell_width), TABLE(board),    TABLE(board_home), TABLE(discipline),
    TABLE(ply),        TABLE(mover),    TABLE(keeper),     TABLE(helpers_by_pointer),
    TABLE(tally),      TABLE(printer),  TABLE(move),       TABLE(watch),
    TABLE(look),       TABLE(solution), TABLE(fill_board), TABLE(check_board),
    END_OF_TABLES,
};
