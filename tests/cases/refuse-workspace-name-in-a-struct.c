// expect: error shares its name
// The macro that stands for the workspace would replace the member's name too.
#include <hbgen.h>
#include <stdio.h>

static int board[4];

static int score(void) {
    const struct {
        int board, bonus;
    } rules = {1, 2};
    return board[0] + rules.bonus;
}

HB_PARALLEL static int fill(int at) {
    HB_WORKSPACE(board, 4);
    int total = at == 4 ? score() : 0;
    for (int i = 0; i < 3 && at < 4; i++) {
        board[at] = i;
        total += fill(at + 1);
    }
    return total;
}

int main(void) { printf("%d\n", fill(0)); }
