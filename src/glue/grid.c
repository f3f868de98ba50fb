#include <float.h>
#include <math.h>

#include "glue.h"
#include "numeric/grid.h"

static const int *integers(SEXP x, size_t length) {
  if (TYPEOF(x) != INTSXP || (size_t)XLENGTH(x) != length) {
    Rf_error("internal error: expected %.0f integers", (double)length);
  }
  return INTEGER_RO(x);
}

SEXP r_any_infinite(SEXP x) {
  const size_t size = (size_t)Rf_xlength(x);
  const double *const values = doubles(x, size);
  int found = 0;
  for (size_t i = 0; i < size; i++) {
    found |= fabs(values[i]) > DBL_MAX;
  }
  return Rf_ScalarLogical(found);
}

/* Whether these are doubles, all finite and whole, as days and periods are. */
SEXP r_all_whole(SEXP x) {
  if (TYPEOF(x) != REALSXP) {
    return Rf_ScalarLogical(0);
  }
  const size_t rows = (size_t)XLENGTH(x);
  const double *const values = doubles(x, rows);
  size_t i = 0;
  while (i < rows && fabs(values[i]) < 0x1p53 &&
         values[i] == (double)(int64_t)values[i]) {
    i++;
  }
  return Rf_ScalarLogical(i == rows);
}

/* Whether rows are in order of series and then index, with no two alike. */
SEXP r_in_order(SEXP series, SEXP index) {
  const size_t rows = (size_t)Rf_xlength(series);
  const int *const group = integers(series, rows);
  const double *const period = doubles(index, rows);
  size_t i = 1;
  while (i < rows && (group[i] > group[i - 1] || (group[i] == group[i - 1] &&
                                                  period[i] > period[i - 1]))) {
    i++;
  }
  return Rf_ScalarLogical(i >= rows);
}

/* See lay_grid() in R/prepare-table.R. Without gaps, `place` is left empty. */
SEXP r_lay_grid(SEXP series, SEXP index) {
  const size_t rows = (size_t)Rf_xlength(series);
  const int *const group = integers(series, rows);
  const double *const period = doubles(index, rows);
  size_t count = 0;
  int gaps = 0;
  for (size_t i = 0; i < rows; i++) {
    const int opens = i == 0 || group[i] != group[i - 1];
    count += (size_t)opens;
    gaps |= !opens && period[i] != period[i - 1] + 1;
  }
  enum { FIRST, STRIDE, START, PERIODS, PLACE };
  const char *names[] = {"first", "stride", "start", "periods", "place", ""};
  SEXP out = PROTECT(Rf_mkNamed(VECSXP, names));
  double *field[PLACE + 1];
  for (int j = FIRST; j <= PLACE; j++) {
    const size_t length = j == PLACE ? (gaps ? rows : 0) : count;
    field[j] = new_vector(out, (size_t)j, length);
  }
  double start = 1;
  for (size_t from = 0, s = 0; from < rows; s++) {
    size_t to = from + 1;
    while (to < rows && group[to] == group[from]) {
      to++;
    }
    field[FIRST][s] = (double)from + 1;
    field[START][s] = start;
    field[STRIDE][s] = gaps ? rc_lay_series(period + from, to - from, start,
                                            field[PLACE] + from)
                            : 1;
    field[PERIODS][s] = (gaps ? field[PLACE][to - 1] : (double)to) - start + 1;
    start += field[PERIODS][s];
    from = to;
  }
  UNPROTECT(1);
  return out;
}
