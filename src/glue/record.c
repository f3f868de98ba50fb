#include <float.h>
#include <math.h>

#include "glue.h"
#include "numeric/kernels.h"
#include "numeric/work.h"

/* The errors and losses of a record (R/prepare-record.R). */

static int only_rounding_apart(const double *a, const double *b, size_t n) {
  for (size_t t = 0; t < n; t++) {
    if (fabs(a[t] - b[t]) > 4 * DBL_EPSILON * fabs(a[t])) {
      return 0;
    }
  }
  return 1;
}

/* Zeroes `values` throughout each series in which `a` and `b` differ only by
 * rounding. Every column holds series of the lengths `periods`. Returns whether
 * there is one, which is all that it does for NULL. */
static int zero_if_same(double *values, size_t size, SEXP a, SEXP b,
                        SEXP periods) {
  const size_t count = (size_t)Rf_xlength(periods);
  const double *const lengths = doubles(periods, count);
  const double *const first = doubles(a, size);
  const double *const second = doubles(b, size);
  int found = 0;
  for (size_t at = 0, series = 0; at < size; series++) {
    const size_t n = count > 0 ? size_of(lengths[series % count]) : 0;
    if (n == 0 || at + n > size) {
      Rf_error("internal error: series outside the record");
    }
    const int same = only_rounding_apart(first + at, second + at, n);
    for (size_t t = at; same && values && t < at + n; t++) {
      values[t] *= 0;
    }
    found |= same;
    at += n;
  }
  return found;
}

SEXP r_zero_if_same(SEXP values, SEXP a, SEXP b, SEXP periods) {
  const size_t size = (size_t)Rf_xlength(values);
  doubles(values, size);
  if (!zero_if_same(NULL, size, a, b, periods)) {
    return values;
  }
  SEXP out = PROTECT(Rf_duplicate(values));
  zero_if_same(REAL(out), size, a, b, periods);
  UNPROTECT(1);
  return out;
}

/* A matrix of the difference between the losses of forecasts `a` and `b`, and
 * then of each. */
SEXP r_paired_losses(SEXP own, SEXP rival, SEXP a, SEXP b, SEXP periods) {
  const size_t size = size_of((double)Rf_xlength(own));
  SEXP out = PROTECT(Rf_allocMatrix(REALSXP, (int)size, 3));
  double *const all = REAL(out);
  rc_copy(doubles(own, size), size, all + size);
  rc_copy(doubles(rival, size), size, all + 2 * size);
  rc_add_scaled(all + size, -1, all + 2 * size, size, all);
  zero_if_same(all, size, a, b, periods);
  UNPROTECT(1);
  return out;
}

static SEXP matrix_like(SEXP list, size_t at, SEXPTYPE type, SEXP shape) {
  const size_t size = (size_t)INTEGER(shape)[0] * (size_t)INTEGER(shape)[1];
  SEXP x = new_element(list, at, type, size);
  Rf_setAttrib(x, R_DimSymbol, shape);
  return x;
}

/* The matrices of a record without gaps, whose series have
 * so many `periods`. */
SEXP r_whole_record(SEXP actual, SEXP forecast, SEXP periods) {
  enum { ERRORS, ACTUAL, FORECAST, ROW };
  const char *names[] = {"error", "actual", "forecast", "row", ""};
  static SEXP kept;
  const size_t size = (size_t)Rf_xlength(actual);
  const size_t n = size_of(Rf_asReal(periods));
  if (n == 0 || size % n != 0) {
    Rf_error("internal error: series outside the record");
  }
  const double *const a = doubles(actual, size);
  const double *const f = doubles(forecast, size);
  SEXP out = PROTECT(named_list(names, &kept));
  SEXP shape = PROTECT(Rf_allocVector(INTSXP, 2));
  INTEGER(shape)[0] = (int)n;
  INTEGER(shape)[1] = (int)size_of((double)size / (double)n);
  rc_copy(a, size, REAL(matrix_like(out, ACTUAL, REALSXP, shape)));
  rc_copy(f, size, REAL(matrix_like(out, FORECAST, REALSXP, shape)));
  double *const error = REAL(matrix_like(out, ERRORS, REALSXP, shape));
  int *const row = INTEGER(matrix_like(out, ROW, INTSXP, shape));
  rc_add_scaled(a, -1, f, size, error);
  zero_if_same(error, size, actual, forecast, periods);
  for (size_t from = 0; from < size; from += n) {
    for (size_t t = 0; t < n; t++) {
      row[from + t] = (int)t + 1;
    }
  }
  UNPROTECT(2);
  return out;
}
