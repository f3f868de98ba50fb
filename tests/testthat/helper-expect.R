expect_close <- function(object, expected, tolerance = 1e-8) {
  expect_equal(as.vector(object), as.vector(expected), tolerance = tolerance)
}

expect_refusal <- function(object, kind, regexp = NULL) {
  expect_error(object, regexp, class = paste0("rationalcast_error_", kind))
}

expect_caution <- function(object, kind, regexp = NULL) {
  expect_warning(object, regexp, class = paste0("rationalcast_warning_", kind))
}

# A test with asymptotic p-values, without the advice on small samples.
asymptotic <- function(test, ...) {
  suppressWarnings(
    test(..., inference = "asymptotic"),
    classes = paste0("rationalcast_warning_", c("many_moments", "j_bounded"))
  )
}

printed <- function(x, ...) {
  gsub("\\s+", " ", paste(utils::capture.output(print(x, ...)), collapse = " "))
}

# The value of f(), computed with a garbage collection at every allocation.
tortured <- function(f) {
  # Compiling a function under torture would take minutes.
  level <- compiler::enableJIT(0)
  on.exit({
    gctorture(FALSE)
    compiler::enableJIT(level)
  })
  gctorture(TRUE)
  f()
}

# A plan for run_core(), as call_core() makes one.
core_plan <- function(...) {
  plan <- list(
    replicates = 3, keys = c(1, 2), dates = 0, level = 0.5, null = NULL, textbook = FALSE,
    hypotheses = TRUE, influence = TRUE, terms = 1, intervals = TRUE, draws = TRUE, threads = 1,
    lanes = 8, report = identity
  )
  utils::modifyList(plan, list(...))
}
