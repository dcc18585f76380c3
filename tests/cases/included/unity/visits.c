static long visits;
static void note_visit(const int *value) {
    if (*value > 0) visits++;
}
