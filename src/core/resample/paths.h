#ifndef RC_PATHS_H
#define RC_PATHS_H

#include <stddef.h>

/* Resamples are computed side by side, one to each *lane* of a vector. That
 * code is written once (lanes.h), and compiled for each *path*: 2 lanes for any
 * processor, 4 for AVX2 and 8 for AVX-512. Lanes never mix, so paths differ
 * only by the rounding of a product that is fused with a sum. */
enum { RC_MOST_LANES = 8 };

/* GCC on Windows does not align the stack for AVX spills. */
#if defined(__x86_64__) && !defined(_WIN32) && !defined(RC_PORTABLE)
#define RC_WIDE_PATHS

/* The lanes of the widest path that the processor has, up to `most`. */
static inline size_t rc_widest(size_t most) {
  if (most < 4 || !__builtin_cpu_supports("avx2") ||
      !__builtin_cpu_supports("fma")) {
    return 2;
  }
  return most >= 8 && __builtin_cpu_supports("avx512f") ? 8 : 4;
}

/* Of the routines name_2, name_4 and name_8, the one with so many lanes. */
#define RC_ON_PATH(name, lanes)                                                \
  ((lanes) == 8 ? name##_8 : (lanes) == 4 ? name##_4 : name##_2)

#else

static inline size_t rc_widest(size_t most) {
  (void)most;
  return 2;
}

#define RC_ON_PATH(name, lanes) ((void)(lanes), name##_2)

#endif

/* The doubles that `count` aligned vectors may take on any path. */
static inline size_t rc_lanes_size(size_t count) {
  return RC_MOST_LANES * (count + 1);
}

#endif
