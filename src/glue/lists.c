#include "glue.h"

SEXP named_list(const char **names, SEXP *kept) {
  if (!*kept) {
    SEXP first = PROTECT(Rf_mkNamed(VECSXP, names));
    SEXP strings = Rf_getAttrib(first, R_NamesSymbol);
    R_PreserveObject(strings);
    MARK_NOT_MUTABLE(strings);
    *kept = strings;
    UNPROTECT(1);
  }
  SEXP list = PROTECT(Rf_allocVector(VECSXP, XLENGTH(*kept)));
  Rf_setAttrib(list, R_NamesSymbol, *kept);
  UNPROTECT(1);
  return list;
}

/* R keeps one copy of each string, so equal ASCII names have one address. */
static R_xlen_t find(const SEXP *names, R_xlen_t count, SEXP name) {
  R_xlen_t at = 0;
  while (at < count && names[at] != name) {
    at++;
  }
  return at;
}

/* Joins the named lists in `parts`, where NULL stands for an empty one. A name
 * that comes again keeps its place and takes the later value. R's own ways cost
 * a quick call a tenth of its time. */
SEXP r_join_lists(SEXP parts) {
  enum { MOST = 128 };
  SEXP names[MOST];
  SEXP values[MOST];
  R_xlen_t count = 0;
  for (R_xlen_t i = 0; i < XLENGTH(parts); i++) {
    SEXP part = VECTOR_ELT(parts, i);
    SEXP own = Rf_getAttrib(part, R_NamesSymbol);
    const R_xlen_t length = Rf_xlength(part);
    if (count + length > MOST ||
        (length > 0 && (TYPEOF(part) != VECSXP || own == R_NilValue))) {
      Rf_error("internal error: not a short named list");
    }
    const R_xlen_t before = count;
    for (R_xlen_t j = 0; j < length; j++) {
      SEXP name = STRING_ELT(own, j);
      R_xlen_t at = find(names, before, name);
      at = at < before ? at : count++;
      names[at] = name;
      values[at] = VECTOR_ELT(part, j);
    }
  }
  SEXP out = PROTECT(Rf_allocVector(VECSXP, count));
  SEXP strings = PROTECT(Rf_allocVector(STRSXP, count));
  for (R_xlen_t i = 0; i < count; i++) {
    SET_VECTOR_ELT(out, i, values[i]);
    SET_STRING_ELT(strings, i, names[i]);
  }
  Rf_setAttrib(out, R_NamesSymbol, strings);
  UNPROTECT(2);
  return out;
}
