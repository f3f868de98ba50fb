#ifndef RC_QUESTION_H
#define RC_QUESTION_H

#include <stddef.h>

#include "sample.h"

/* Every calibrated hypothesis is put as one kind of question: do some *scores*
 * have mean zero, whatever the instruments? The scores are errors, slopes of a
 * loss, or loss differentials. Each score times each instrument is a *moment*,
 * and the form says how the moments make one statistic (scorer.h). */
typedef enum {
  RC_JOINT = 0, /* a quadratic form, or the t of a single moment */
  RC_LARGEST,   /* the largest t of any moment */
  RC_PRODUCT,   /* the t of one score times one instrument, not centred */
  RC_DISTANT,   /* one score's products with itself beyond the overlap */
  RC_WINDOWS    /* the largest joint statistic of any window */
} rc_form;

/* `count` windows of `width` periods; the first starts at period `first`. */
typedef struct {
  size_t first;
  size_t width;
  size_t count;
  int growing; /* all start there, and each is a period longer than the last */
} rc_windows;

typedef struct {
  rc_sample sample; /* with the scores as its errors */
  rc_form form;
  int side; /* of a t: -1 or 1 if only that sign counts */

  /* The first so many instruments are spent on estimates, which make the scores
   * orthogonal to them; the scores are given with those estimates at zero.
   * `directions` (periods x controls x variables) is how the scores move with
   * those estimates; NULL means as in a regression. */
  size_t controls;
  const double *directions;

  /* If not 0, the sample holds errors, and the scores are the slopes of a loss
   * of this power, at the asymmetry that gives them mean zero if there is a
   * control. Instruments answer to the errors, which a moving average of the
   * slopes would blur. It needs an overlap, and no control but the constant. */
  double power;

  /* A joint form counts only what its slopes add to the first so many. */
  size_t given;

  /* If not 0, a mean's variance comes from so many cosines of the lowest
   * frequencies, which allows for dependence beyond the overlap. */
  size_t cosines;

  rc_windows windows;
  int constant; /* compare the windows with the whole sample, not with zero */
} rc_question;

/* The part of an estimate that is beyond doubt: none within two standard errors
 * of zero, and nearly all far out. */
static inline double rc_beyond_doubt(double estimate, double variance) {
  const double doubt = 4 * variance / (estimate * estimate);
  return doubt < 1 ? (1 - doubt) * estimate : 0;
}

/* Whether the scores' means are estimated away, and not tested. */
static inline int rc_is_residual(const rc_question *question) {
  return question->controls > 0 || question->constant;
}

/* The first instrument after the constant whose moments are tested. */
static inline size_t rc_first_slope(const rc_question *question) {
  return question->controls > 1 ? question->controls : 1;
}

/* How many such instruments there are. */
static inline size_t rc_slopes(const rc_question *question) {
  return question->sample.instruments - rc_first_slope(question);
}

#endif
