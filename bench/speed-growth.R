# Default calls at ten times the rows, cells or resamples. Linear growth gives 10.

against_rival <- function(test) function(x, ...) test(x, benchmark = "rival", ...)
calls <- list(
  mz_test = mz_test, eia_asym = eia_asym,
  # More variables would make larger cells, so they become sources.
  ko_rationality = function(x, ...) {
    x[c("source", "variable")] <- x[c("variable", "source")]
    ko_rationality(x, ...)
  },
  bounds_test = bounds_test, revision_test = revision_test, information_test = information_test,
  fluctuation_test = fluctuation_test, model_confidence_set = model_confidence_set,
  dm_test = against_rival(dm_test), gw_test = against_rival(gw_test),
  cw_test = against_rival(cw_test), encompassing_test = against_rival(encompassing_test),
  direction_test = against_rival(direction_test),
  compare_forecasts = against_rival(compare_forecasts),
  forecast_audit = function(x, ...) forecast_audit(x, "rival", file = NULL, ...)
)

growth <- function(job, small, large) {
  time <- seconds(small, large, rounds = 3L)
  memory <- c(megabytes(small), megabytes(large))
  report(
    paste0(job, ": time"), time[2L] / time[1L],
    at_most = 12, detail = sprintf("%.3g ms and %.4g ms", 1000 * time[1L], 1000 * time[2L])
  )
  report(
    paste0(job, ": memory"), memory[2L] / memory[1L],
    at_most = 12, detail = sprintf("%.2g MB and %.3g MB", memory[1L], memory[2L])
  )
}

small <- two_sources(100, 2)
long <- two_sources(1000, 2)
longer <- two_sources(10000, 2)
many <- two_sources(100, 20)
for (name in names(calls)) {
  on <- function(x, ...) function() suppressMessages(suppressWarnings(calls[[name]](x, ...)))
  growth(paste0(name, "(), rows"), on(small), on(long))
  growth(paste0(name, "(), rows from 1,000"), on(long), on(longer))
  growth(paste0(name, "(), cells"), on(small), on(many))
  growth(paste0(name, "(), resamples"), on(small), on(small, replicates = 9999))
}

# The longer matrix no longer fits in the processor's cache.
matrices <- lapply(c(1e5, 1e6), function(rows) matrix(rnorm(10 * rows), rows))
growth(
  "newey_west(), rows",
  function() newey_west(matrices[[1L]], 50), function() newey_west(matrices[[2L]], 50)
)
