#if __INCLUDE_LEVEL__
HB_ITERATIVE static int count(int left) { return left ? count(left - 1) + 1 : 0; }
#endif
