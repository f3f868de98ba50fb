#ifndef RC_WORK_H
#define RC_WORK_H

#include <stddef.h>
#include <stdint.h>

/* The core never allocates. A routine that needs scratch space takes a `work`
 * array and has a companion, *_work(), that gives its length in doubles. */

/* Cuts `count` doubles off the front of a workspace. */
static inline double *rc_take(double **work, size_t count) {
  double *const block = *work;
  *work += count;
  return block;
}

/* Skips up to `width` doubles, to an address that is a multiple of so many. */
static inline double *rc_aligned(double *work, size_t width) {
  return work + width - (uintptr_t)work / sizeof(double) % width;
}

static inline size_t rc_min(size_t a, size_t b) { return a < b ? a : b; }
static inline size_t rc_max(size_t a, size_t b) { return a > b ? a : b; }

static inline void rc_fill(double *x, size_t count, double value) {
  for (size_t i = 0; i < count; i++) {
    x[i] = value;
  }
}

static inline void rc_zero(double *x, size_t count) { rc_fill(x, count, 0); }

static inline void rc_copy(const double *restrict from, size_t count,
                           double *restrict to) {
  for (size_t i = 0; i < count; i++) {
    to[i] = from[i];
  }
}

#endif
