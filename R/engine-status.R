# The condition class of each status that the core can report.
status_classes <- c(
  not_converged = "not_converged", too_few_rows = "too_few_rows",
  zero_errors = "degenerate", constant_errors = "degenerate",
  one_sign = "degenerate", constant_column = "instrument",
  redundant_column = "instrument", perfect_fit = "degenerate",
  singular = "singular", unidentified = "singular", overflow = "value"
)

#' Why a cell has no results, or only provisional ones
#' @param fit A fit.
#' @param cell Integer.
#' @return A list of the condition's `class`, the `status`, and a `remedy`.
#' @noRd
explain_status <- function(fit, cell) {
  code <- fit$status[cell]
  culprit <- fit$culprit[cell]
  errors <- if (ncol(fit$panel$e) > 1L) {
    paste("errors of", fit$about$variables[culprit + 1])
  } else {
    "errors"
  }
  instrument <- paste0("`", colnames(fit$panel$z)[culprit], "`")
  words <- spec_of(fit)$explain(fit, cell, code) %||% switch(code,
    not_converged = c(
      "GMM did not converge",
      "The results are those of the last iteration.",
      "Use fewer instruments, or raise `max_iterations`."
    ),
    too_few_rows = too_few_rows(fit, cell),
    zero_errors = sprintf("all %s are zero", errors),
    constant_errors = sprintf("all %s are the same", errors),
    one_sign = c(
      sprintf("all %s have one sign", errors),
      "Only a loss that ignores the other sign could explain that."
    ),
    constant_column = c(
      sprintf("instrument %s is constant", instrument),
      "Leave it out: a constant is always added."
    ),
    redundant_column = c(
      sprintf("instrument %s is redundant", instrument),
      "It is a linear combination of the constant and the instruments before it,",
      "as `known(actual)` is of `known(error)` when the forecast is constant."
    ),
    singular = c(
      "the covariance of the moments is singular",
      "Either errors of one sign are fewer than the instruments, or one variable's",
      "errors follow from the others'. Use fewer instruments or variables."
    ),
    unidentified = "the instruments do not identify the asymmetry",
    overflow = c("the errors are too large or small to square", "Rescale them.")
  )
  class <- attr(words, "kind") %||% status_classes[[code]]
  list(class = class, status = words[1L], remedy = words[-1L])
}

#' @inheritParams explain_status
#' @noRd
too_few_rows <- function(fit, cell) {
  panel <- fit$panel
  if (panel$periods[cell] == 0) {
    return("the series is shorter than the window")
  }
  n <- fit$n[cell]
  moments <- count_moments(fit)
  need <- if (n == 0) {
    return("no row is complete")
  } else if (n <= panel$steps[cell]) {
    sprintf("h = %.0f steps", panel$steps[cell])
  } else if (isTRUE(fit$options$periodogram)) {
    sprintf("%.0f periodogram ordinates", panel$lag[cell])
  } else if (n <= panel$lag[cell]) {
    sprintf("lag %.0f", panel$lag[cell])
  } else {
    sprintf("%d moments", moments)
  }
  sprintf("n = %d %s are too few for %s", n, if (is_pooled(fit)) "dates" else "complete rows", need)
}

#' A remark on some cells of a fit
#' @param class String. The class of its warning; `NA` if it is only printed.
#' @param where Logical, for each cell; `NA` is `FALSE`.
#' @param text Character, one value or one for each cell. It is evaluated only
#'   if it applies.
#' @param remedy String or `NULL`.
#' @return A list of that one note, or `NULL`.
#' @noRd
note <- function(class, where, text, remedy = NULL) {
  if (any(where, na.rm = TRUE)) {
    cells <- seq_along(where)[where & !is.na(where)]
    text <- rep_len(text, length(where))[cells]
    list(list(class = class, cells = cells, remedy = remedy, text = text))
  }
}

#' A fit's own notes, and those on its resamples
#' @param fit A fit.
#' @noRd
fit_notes <- function(fit) {
  own <- c(fit[["notes"]], panel_notes(fit$panel))
  if (is.null(fit$seeds)) {
    return(own)
  }
  total <- fit$settings$replicates
  failed <- fit$failed
  unconverged <- fit$unconverged
  lost <- if (any(failed > 0, na.rm = TRUE)) {
    sprintf("%d of %.0f resamples failed and are left out", failed, total)
  }
  c(
    own, episode_notes(fit), doubt_notes(fit),
    note("resamples", failed > 0.05 * total, lost, "Use fewer instruments."),
    note(NA, failed > 0 & failed <= 0.05 * total, lost),
    note(NA, unconverged > 0, sprintf(
      "%d of %.0f resamples did not converge and count at their last iteration",
      unconverged, total
    ))
  )
}

#' A phrase as a sentence
#' @param text Character.
#' @noRd
sentence <- function(text) {
  sprintf("%s%s.", toupper(substr(text, 1L, 1L)), substr(text, 2L, 1e6L))
}

#' Signal what went wrong in the vector form
#' @param fit A fit of one cell.
#' @param notes Result of `fit_notes()`.
#' @return The cell's status.
#' @noRd
signal_cell <- function(fit, notes) {
  status <- "ok"
  if (fit$status != "ok") {
    problem <- explain_status(fit, 1L)
    status <- problem$status
    signal <- if (fit$status == "not_converged") warn else abort
    signal(problem$class, sub("^N =", "n =", sentence(status)), problem$remedy)
  }
  for (one in notes) {
    if (!is.na(one$class)) warn(one$class, sentence(one$text), one$remedy)
  }
  status
}

#' Give one warning for all that went wrong in the table form
#' @inheritParams signal_cell
#' @return A list of each cell's `status` and `note`.
#' @noRd
signal_cells <- function(fit, notes) {
  count <- length(fit$status)
  out <- list(status = rep("ok", count), note = character(count))
  troubled <- which(fit$status != "ok")
  problems <- lapply(troubled, explain_status, fit = fit)
  out$status[troubled] <- vapply(problems, `[[`, "", "status")
  classes <- vapply(problems, `[[`, "", "class")
  lines <- if (length(troubled) > 0L) {
    first_few(sprintf("* %s: %s", cell_names(fit$panel$keys, troubled), out$status[troubled]))
  }
  for (one in notes) {
    before <- out$note[one$cells]
    out$note[one$cells] <- paste0(before, ifelse(nzchar(before), "; ", ""), one$text)
    if (!is.na(one$class)) {
      troubled <- union(troubled, one$cells)
      classes <- c(classes, one$class)
      lines <- c(lines, paste("*", summarise_note(one, fit$panel$keys)))
    }
  }
  if (length(troubled) > 0L) {
    warn(c("cells", unique(classes)), sprintf(
      "%d of %d cells failed or need care; see `status` and `note`.",
      length(troubled), count
    ), lines)
  }
  out
}

#' A note on many cells, in one line
#' @param one A note.
#' @param keys List of key columns.
#' @noRd
summarise_note <- function(one, keys) {
  more <- length(one$cells) - 1L
  paste0(
    cell_names(keys, one$cells[1L]), ": ", one$text[1L],
    if (more > 0L) sprintf(" (and the like in %d more)", more), ".",
    if (!is.null(one$remedy)) " ", one$remedy
  )
}
