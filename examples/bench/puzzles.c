#include "puzzles.h"

#include "support.h"

typedef struct {
    Kernel kernel;
    const char *cells;
} Puzzle;

// Each three are one puzzle, with its digits renamed to move the only solution to the last or the
// first eighth of the search tree, or with a wrong clue added. A rival may return any solution, so
// a puzzle with two could not be checked.
static const Puzzle puzzles[] = {
    {KERNEL_SUDOKU_NONE,
     ".6512...948.5............5...........7..65..86.1...9....3..1.4.8..2..7..9..4.3.12"},
    {KERNEL_SUDOKU_LATE,
     ".9134...287.1............1...........5..91..79.3...2....6..3.8.7..4..5..2..8.6..4"},
    {KERNEL_SUDOKU_EARLY,
     ".1725...948.7............7...........6..17..81.2...9....3..2.4.8..5..6..9..4.3..5"},
    {KERNEL_SUDOKU_NONE,
     "..8..........7........9.12..4..6..7......29..7...8...48.2....1..56..9...4...23.56"},
    {KERNEL_SUDOKU_LATE,
     "..4..........8........1.93..7..2..8......31..8...4...74.3....9..62..1...7...35..2"},
    {KERNEL_SUDOKU_EARLY,
     "..9..........5........6.17..8..3..5......76..5...9...89.7....1..23..6...8...74..3"},
};

static int count_clues(const char *cells) {
    int clues = 0;
    for (; *cells != '\0'; cells++) clues += *cells != '.';
    return clues;
}

const char *find_puzzle(Kernel kernel, int clues) {
    for (const Puzzle *puzzle = puzzles; puzzle < puzzles + LENGTH(puzzles); puzzle++) {
        if (puzzle->kernel == kernel && count_clues(puzzle->cells) == clues) return puzzle->cells;
    }
    return NULL;
}
