#include "scorer.h"

#include <math.h>

#include "numeric/kernels.h"
#include "numeric/linalg.h"
#include "numeric/work.h"

size_t rc_most_cosines(const rc_sample *sample) {
  const int one_mean = sample->variables * sample->instruments == 1;
  return one_mean ? rc_min(sample->periods / 2, 64) : 0;
}

size_t rc_scorer_size(const rc_sample *sample, size_t cosines) {
  const size_t k = sample->variables;
  const size_t length = sample->overlap + sample->periods;
  return k * (k + 1) + (3 + k) * length + sample->periods +
         cosines * rc_min(sample->periods, RC_MOST_STAIRS);
}

size_t rc_score_work(const rc_sample *sample) {
  const size_t width = sample->variables + sample->instruments;
  return rc_lanes_size(2 * width * (sample->overlap + sample->periods) +
                       rc_min(sample->periods, RC_MOST_STAIRS) +
                       2 * width * (width + 1));
}

static void decorrelate(const rc_scorer *scorer, double *row) {
  const rc_flips *const flips = scorer->flips;
  const size_t k = flips->question->sample.variables;
  const size_t length = flips->length;
  double *const r = scorer->factor;
  rc_zero(r, k * k);
  rc_add_gram(flips->shocks, length, k, r);
  for (size_t j = 0; j < k; j++) {
    for (size_t i = j + 1; i < k; i++) {
      r[i + j * k] *= rc_shrinkage(&flips->question->sample) /
                      sqrt(r[i + i * k] * r[j + j * k]);
    }
  }
  for (size_t j = 0; j < k; j++) {
    r[j + j * k] = 1;
  }
  rc_cholesky(r, k);
  for (size_t i = 0; i < length; i++) {
    for (size_t j = 0; j < k; j++) {
      row[j] = flips->shocks[i + j * length];
    }
    rc_solve_lower(r, k, row, 1);
    const double square = rc_dot(row, row, k) / (double)k;
    const double power = flips->question->power;
    scorer->volatility[i] = power > 0 ? pow(square, power - 1) : square;
  }
}

/* Writes each shock's weight in the sum of the scores used, for a moving
 * average as in rc_flips. */
static void sum_weights(const rc_sample *sample, const double *filter,
                        double *out) {
  const size_t order = sample->overlap;
  double tail = 0;
  for (size_t i = order + sample->periods; i-- > 0;) {
    const double own = i >= order ? sample->z[i - order] : 0;
    const double gone = i < sample->periods ? sample->z[i] : 0;
    out[i] = own + filter[0] * tail;
    tail = filter[1] * tail + (own - filter[2] * gone);
  }
}

static void expose(rc_scorer *scorer) {
  const rc_flips *const flips = scorer->flips;
  const rc_sample *const sample = &flips->question->sample;
  rc_zero(scorer->filter, 2);
  for (size_t j = 0; j < sample->variables; j++) {
    rc_add_scaled(scorer->filter, 1 / (double)sample->variables,
                  flips->filters + 3 * j, 2, scorer->filter);
  }
  scorer->filter[2] = pow(scorer->filter[1], (double)sample->overlap);
  static const double none[3] = {0};
  double squared[3];
  rc_multiply(scorer->filter, scorer->filter, 3, squared);
  sum_weights(sample, squared, scorer->exposure);
  for (size_t j = 0; j < sample->variables; j++) {
    sum_weights(sample,
                flips->question->power > 0 ? none : flips->filters + 3 * j,
                scorer->reach + j * flips->length);
  }
}

/* Each cosine is orthogonal to the constant, and has its length. Spends a
 * double of `rows` for each stair. */
static void lay_cosines(const rc_question *question, double *cosines,
                        double *rows) {
  const rc_sample *const sample = &question->sample;
  const size_t periods = sample->periods;
  const size_t width = rc_stair_width(periods);
  const size_t stairs = question->cosines > 0 ? rc_stairs(periods) : 0;
  const double n = (double)sample->n;
  for (size_t i = 0; i < stairs; i++) {
    rows[i] = rc_sum(sample->z + i * width, rc_min(width, periods - i * width));
  }
  for (size_t m = 0; m < question->cosines; m++) {
    double *const x = cosines + m * stairs;
    const double turn = 3.141592653589793 * (double)(m + 1) / (double)periods;
    for (size_t i = 0; i < stairs; i++) {
      const size_t ends = i * width + rc_min((i + 1) * width, periods);
      x[i] = cos(turn * (double)ends / 2);
    }
    const double mean = rc_dot(rows, x, stairs) / n;
    double squares = 0;
    for (size_t i = 0; i < stairs; i++) {
      x[i] = rows[i] > 0 ? x[i] - mean : 0;
      squares += rows[i] * x[i] * x[i];
    }
    const double scale = squares > 1e-20 ? sqrt(n / squares) : 0;
    for (size_t i = 0; i < stairs; i++) {
      x[i] *= scale;
    }
  }
}

/* A window with under half of its periods used is skipped. */
static void scale_windows(const rc_question *question, double *scales) {
  const rc_windows *const windows = &question->windows;
  const double *const used = question->sample.z + windows->first;
  double rows = rc_sum(used, windows->width);
  for (size_t i = 0; i < windows->count; i++) {
    if (i > 0) {
      rows += used[i + windows->width - 1] - !windows->growing * used[i - 1];
    }
    const double share = rows / (double)question->sample.n;
    const double variance = question->constant ? share * (1 - share) : share;
    const int stands =
        (windows->growing || 2 * rows >= (double)windows->width) &&
        variance > 0;
    scales[i] = stands ? 1 / sqrt(variance) : 0;
  }
}

rc_scorer rc_scorer_make(const rc_flips *flips, double *storage) {
  const rc_question *const question = flips->question;
  const size_t k = question->sample.variables;
  const size_t periods = question->sample.periods;
  rc_scorer scorer = {.flips = flips};
  scorer.factor = rc_take(&storage, k * k);
  double *const row = rc_take(&storage, k);
  scorer.volatility = rc_take(&storage, flips->length);
  scorer.exposure = rc_take(&storage, flips->length);
  scorer.cosines = rc_take(&storage, question->cosines * rc_stairs(periods));
  scorer.scales = rc_take(&storage, periods);
  scorer.ones = rc_take(&storage, flips->length);
  scorer.reach = storage;
  rc_fill(scorer.ones, flips->length, 1);
  decorrelate(&scorer, row);
  expose(&scorer);
  scorer.implied = rc_dot(scorer.volatility, scorer.exposure, flips->length);
  lay_cosines(question, scorer.cosines, scorer.scales);
  scale_windows(question, scorer.scales);
  return scorer;
}
