#ifndef RC_LANE_PATH_H
#define RC_LANE_PATH_H

#include "lane_forms.h"
#include "lane_joint.h"

/* One path's rc_observe() and rc_resample() (scorer.h). */

/* Takes no more than rc_score_work(). */
static job lay_out(const rc_scorer *scorer, double *work) {
  const rc_question *const question = scorer->flips->question;
  job s = {.scorer = scorer,
           .question = question,
           .length = scorer->flips->length,
           .order = question->sample.overlap,
           .k = question->sample.variables,
           .d = rc_slopes(question)};
  /* Without overlap the scores are their own shocks, and a shock's weight is
   * the instrument. */
  const size_t apart = s.order > 0 ? s.length : 0;
  const size_t side = rc_max(s.d, s.k);
  s.draw.shocks = (rc_lanes *)rc_aligned(work, RC_LANES);
  s.draw.scores = s.draw.shocks + s.k * apart;
  s.draw.z = s.draw.scores + s.k * s.length;
  s.reach = s.draw.z + s.d * apart;
  s.draw.squares = s.reach + s.d * s.length;
  s.sums = s.draw.squares + s.k;
  s.grams = s.sums + s.d * s.k;
  s.cross = s.grams + 2 * s.d * s.d;
  s.row = s.cross + s.k * s.k;
  s.series = s.row + side;
  s.stairs = s.series + s.length;
  s.parts = s.stairs + rc_stairs(question->sample.periods);
  return s;
}

RC_PASS lane_score score(const job *s, const uint64_t *signs, size_t bit) {
  lane_score out = {0};
  rc_lanes_draw(s->scorer->flips, signs, bit, &s->draw);
  switch (s->question->form) {
  case RC_JOINT:
    joint(s, &out);
    break;
  case RC_LARGEST:
    largest(s, &out);
    break;
  case RC_PRODUCT:
    product(s, &out);
    break;
  case RC_DISTANT:
    distant(s, &out);
    break;
  case RC_WINDOWS:
    in_windows(s, &out);
    break;
  }
  return out;
}

RC_TARGET rc_score RC_OWN(rc_observe)(const rc_scorer *scorer, double *parts,
                                      double *work) {
  const job s = lay_out(scorer, work);
  const lane_score found = score(&s, NULL, 0);
  for (size_t i = 0; parts && i < found.part_count; i++) {
    parts[i] = s.parts[i][0];
  }
  return (rc_score){found.pivot[0], found.value[0], found.sum[0],
                    found.part_count};
}

RC_TARGET void RC_OWN(rc_resample)(const rc_scorer *scorer,
                                   const uint64_t *signs, size_t count,
                                   double *pivots, double *work) {
  const job s = lay_out(scorer, work);
  for (size_t bit = 0; bit < count; bit += RC_LANES) {
    const rc_lanes pivot = score(&s, signs, bit).pivot;
    for (size_t lane = 0; lane < RC_LANES; lane++) {
      pivots[bit + lane] = pivot[lane];
    }
  }
}

#endif
