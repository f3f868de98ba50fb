#ifndef RC_RANK_H
#define RC_RANK_H

#include <math.h>
#include <stddef.h>

/* The rank of the data's pivot among those of flipped signs. Scores that take
 * few values give ties. Half of them count, or a test would reject too seldom.
 */

/* Pivots this near to the data's are tied with it. */
static inline double rc_tie_width(double pivot) {
  return 1e-9 * (1 + fabs(pivot));
}

/* Counts 2 for each larger resample and 1 for a tie. They are `stride` apart.
 */
static inline size_t rc_count_halves(double pivot, const double *resamples,
                                     size_t stride, size_t count) {
  const double above = pivot + rc_tie_width(pivot);
  const double below = pivot - rc_tie_width(pivot);
  size_t halves = 0;
  for (size_t b = 0; b < count; b++) {
    const double value = resamples[b * stride];
    halves += (size_t)(value > above) + (size_t)(value >= below);
  }
  return halves;
}

static inline double rc_p_of_halves(size_t halves, size_t replicates) {
  const size_t rank = 1 + (halves + 1) / 2;
  return (double)rank / (double)(replicates + 1);
}

#endif
