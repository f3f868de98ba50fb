#include <string.h>

#include "glue.h"
#include "numeric/random.h"
#include "numeric/work.h"

/* Finding the distinct rows of some columns, in one pass. */

typedef struct {
  const char *data;
  size_t width; /* bytes to a value */
} column_view;

static column_view column_of(SEXP x, size_t rows) {
  if ((size_t)Rf_xlength(x) == rows) {
    switch (TYPEOF(x)) {
    case LGLSXP:
      return (column_view){(const char *)LOGICAL_RO(x), sizeof(int)};
    case INTSXP:
      return (column_view){(const char *)INTEGER_RO(x), sizeof(int)};
    case REALSXP:
      return (column_view){(const char *)REAL_RO(x), sizeof(double)};
    case STRSXP:
      return (column_view){(const char *)STRING_PTR_RO(x), sizeof(SEXP)};
    default:
      break;
    }
  }
  Rf_error("internal error: not a column of %.0f keys", (double)rows);
}

static uint64_t bits_of(const column_view *column, size_t row) {
  if (column->width == sizeof(uint32_t)) {
    uint32_t bits;
    memcpy(&bits, column->data + row * sizeof bits, sizeof bits);
    return bits;
  }
  uint64_t bits;
  memcpy(&bits, column->data + row * sizeof bits, sizeof bits);
  return bits;
}

typedef struct {
  const column_view *columns;
  size_t count;
  size_t rows;
  int *slots; /* open addressing: a first row, from 1, or 0 */
  size_t capacity;
} row_set;

static int same_row(const row_set *set, size_t a, size_t b) {
  for (size_t j = 0; j < set->count; j++) {
    if (bits_of(set->columns + j, a) != bits_of(set->columns + j, b)) {
      return 0;
    }
  }
  return 1;
}

/* How many rows from `row` on, up to `most`, repeat those `back` rows before.
 */
static size_t repeats(const row_set *set, size_t row, size_t back,
                      size_t most) {
  for (size_t j = 0; j < set->count; j++) {
    const column_view *const column = set->columns + j;
    const char *const own = column->data + row * column->width;
    if (memcmp(own, own - back * column->width, most * column->width) != 0) {
      size_t i = 0;
      while (bits_of(column, row + i) == bits_of(column, row + i - back)) {
        i++;
      }
      most = i;
    }
  }
  return most;
}

static int *slot_of(const row_set *set, size_t row) {
  uint64_t hash = 0;
  for (size_t j = 0; j < set->count; j++) {
    rc_random mixer = {hash ^ bits_of(set->columns + j, row)};
    hash = rc_random_bits(&mixer);
  }
  size_t at = (size_t)hash & (set->capacity - 1);
  while (set->slots[at] != 0 &&
         !same_row(set, (size_t)set->slots[at] - 1, row)) {
    at = (at + 1) & (set->capacity - 1);
  }
  return set->slots + at;
}

static void grow(row_set *set) {
  const row_set old = *set;
  set->capacity = old.capacity > 0 ? 4 * old.capacity : 64;
  set->slots = (int *)(void *)R_alloc(set->capacity, sizeof(int));
  memset(set->slots, 0, set->capacity * sizeof(int));
  for (size_t at = 0; at < old.capacity; at++) {
    if (old.slots[at] != 0) {
      *slot_of(set, (size_t)old.slots[at] - 1) = old.slots[at];
    }
  }
}

static row_set new_set(SEXP columns) {
  if (TYPEOF(columns) != VECSXP || XLENGTH(columns) == 0) {
    Rf_error("internal error: expected a list of columns");
  }
  const size_t count = (size_t)XLENGTH(columns);
  const size_t rows = size_of((double)Rf_xlength(VECTOR_ELT(columns, 0)));
  column_view *const views =
      (column_view *)(void *)R_alloc(count, sizeof *views);
  for (size_t j = 0; j < count; j++) {
    views[j] = column_of(VECTOR_ELT(columns, (R_xlen_t)j), rows);
  }
  return (row_set){.columns = views, .count = count, .rows = rows};
}

/* Returns the number of kinds of row. Unless `code` is NULL it gets each row's
 * kind, numbered in order of appearance. */
static size_t fill(row_set *set, int *code) {
  size_t distinct = 0;
  size_t back = 0; /* to a row like the last one, or 0 */
  for (size_t row = 0; row < set->rows;) {
    /* Series run through the same dates, and a key stays for a series. */
    if (back == 0 || !same_row(set, row - back, row)) {
      back = row > 0 && same_row(set, row - 1, row);
    }
    if (back > 0) {
      const size_t end =
          row + repeats(set, row, back, rc_min(set->rows - row, 128));
      for (size_t i = row; code && i < end; i++) {
        code[i] = code[i - back];
      }
      row = end;
      continue;
    }
    if (2 * distinct >= set->capacity) {
      grow(set);
    }
    int *const slot = slot_of(set, row);
    distinct += *slot == 0;
    if (code) {
      code[row] = *slot != 0 ? code[*slot - 1] : (int)distinct;
    }
    *slot = *slot != 0 ? *slot : (int)row + 1;
    back = ++row - (size_t)*slot;
  }
  return distinct;
}

/* The same, but returns the first row, from 1, of each kind. */
static SEXP first_rows(row_set *set, int *code) {
  const size_t distinct = fill(set, code);
  SEXP out = Rf_allocVector(INTSXP, (R_xlen_t)distinct);
  int *const first = INTEGER(out);
  for (size_t at = 0, found = 0; at < set->capacity; at++) {
    const int row = set->slots[at];
    if (row != 0) {
      first[code ? (size_t)code[row - 1] - 1 : found++] = row;
    }
  }
  if (!code && distinct > 1) {
    R_qsort_int(first, 1, distinct);
  }
  return out;
}

/* A list of each row's `code`, in order of appearance, and the `first` row with
 * each code. Values are compared by their bits, so equal strings in different
 * encodings get different codes. */
SEXP r_distinct_rows(SEXP columns) {
  row_set set = new_set(columns);
  const char *names[] = {"code", "first", ""};
  SEXP out = PROTECT(Rf_mkNamed(VECSXP, names));
  int *const code = INTEGER(new_element(out, 0, INTSXP, set.rows));
  SET_VECTOR_ELT(out, 1, first_rows(&set, code));
  UNPROTECT(1);
  return out;
}

/* Its `first` alone, which takes no memory for each row. */
SEXP r_first_rows(SEXP columns) {
  row_set set = new_set(columns);
  return first_rows(&set, NULL);
}
