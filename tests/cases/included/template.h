// Included once for each T.
#define PASTED(a, b) a##_##b
#define NAMED(a, b) PASTED(a, b)
static T NAMED(down, T)(int n) { return n ? (T)(NAMED(down, T)(n - 1) / 2 + (T)(n % 7)) : (T)1; }
static inline T NAMED(total, T)(const T *items, int count) {
    T total = 0;
    HB_FOR (int i = 0; i < count; i++) total += items[i];
    return total;
}
#undef T
