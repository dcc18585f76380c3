// expect: error __builtin_speculation_safe_value
#include <hbgen.h>

// To libclang the product is an int, which could not hold it during the second call.
HB_ITERATIVE long f(int n) {
    if (n < 2) return 1L << 40;
    return __builtin_speculation_safe_value(f(n - 1)) * 2 + f(n - 2); // diagnosed here
}
