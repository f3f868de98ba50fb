#ifndef RC_ASK_H
#define RC_ASK_H

#include <stddef.h>

#include "plan.h"
#include "question.h"

/* The driver of calibrated inference: it ranks a question's statistic among
 * those of its resamples (flips.h). Every question of a plan has the same
 * signs.
 */

/* A test's one line to the driver. Answers go to `out` at a statistic's place.
 */
typedef struct {
  const rc_plan *plan;
  rc_calibration *out;
} rc_inquiry;

/* The workspace of each routine below, for any question on this shape. */
size_t rc_ask_work(const rc_sample *sample, const rc_plan *plan);

/* Whether the plan wants this coefficient tested. */
int rc_wants_term(const rc_inquiry *inquiry, size_t term);

/* NaN throughout if the scores are all zero. */
typedef struct {
  double value;
  double pivot;
  double sum; /* of a single moment, in the scores' unit */
  double p;
  double critical;
} rc_answer;

/* Writes a statistic, its p-value and its critical value. */
rc_answer rc_ask(const rc_inquiry *inquiry, const rc_question *question,
                 size_t place, double *work);

/* Writes the parts of the data's statistic (scorer.h) and, unless `p` is
 * NULL, each one's p-value as a candidate for the largest. */
void rc_ask_parts(const rc_inquiry *inquiry, const rc_question *question,
                  double *parts, double *p, double *work);

/* A coefficient theta, whose value is true if the single moment of a question
 * has mean zero with the scores `scores` - theta `slope`. */
typedef struct {
  const double *scores;
  const double *slope;
  double estimate;
  double least; /* the parameter space */
  double most;
} rc_term;

/* Tests theta = 0 and, if the plan wants it, finds the interval around the
 * estimate that the same test does not reject. */
void rc_ask_term(const rc_inquiry *inquiry, const rc_question *question,
                 const rc_term *term, size_t place, double *work);

/* The same for the mean of one variable of a question's scores. */
void rc_ask_mean(const rc_inquiry *inquiry, const rc_question *question,
                 size_t variable, size_t place, double *work);

/* An answer that is not written down. With no replicates it has only the data's
 * own three numbers. */
rc_answer rc_answer_of(const rc_question *question, const rc_plan *plan,
                       double *work);

#endif
