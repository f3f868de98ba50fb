core_panel <- function(e, z = NULL, start = 1, periods = as.double(nrow(e))) {
  list(
    e = e, z = z, start = start, periods = periods, steps = 1 + 0 * start, lag = 0 * start,
    memory = 1e9
  )
}

test_that("an unknown name is an error, going in or coming out", {
  set.seed(1)
  panel <- core_panel(matrix(rnorm(20)), matrix(rnorm(20)))
  options <- list(adjust = FALSE)
  expect_error(run_core("zm", panel, options), "unknown test")
  expect_error(run_core("mz", panel, list()), "no element 'adjust'")
  expect_error(run_core("mz", panel, c(options, hln = TRUE)), "unknown option 'hln'")
  expect_error(run_core("mz", panel, list(adjust = "no")), "not a number")
  for (method in list("both", 1)) {
    chosen <- list(method = method, adjust = FALSE, max_order = 1)
    expect_error(run_core("direction", panel, chosen), "unknown method")
  }
  expect_error(run_core("mz", panel, options, core_plan(null = "fixed")), "unknown null")
  run <- run_core("mz", panel, options, core_plan(null = "mean_zero"))
  expect_identical(run$status, "ok")
  expect_error(core_value(run, "wal"), "no value of 'wal'")
  expect_error(core_value(run, "sigma", "p"), "no p of 'sigma'")
  expect_error(core_value(run_core("mz", panel, options), "wald", "p"), "no p of")
})

test_that("blocks follow each cell's shape, and are padded with NA", {
  set.seed(2)
  panel <- core_panel(matrix(rnorm(40)), matrix(rnorm(80), 40), c(1, 21), c(20, 20))
  panel$depth <- rep(1:2, each = 20)
  run <- run_core("mz", panel, list(adjust = FALSE))
  short <- lm(panel$e[1:20] ~ scale(panel$z[1:20, 1], scale = FALSE))
  long <- lm(panel$e[21:40] ~ scale(panel$z[21:40, ], scale = FALSE))
  expect_close(run$coef, c(coef(short), NA, coef(long)))
  expect_close(core_value(run, "sigma"), c(sigma(short), sigma(long)))
  expect_close(core_value(run, "term"), run$coef^2 / variances(run))
  expect_identical(is.na(matrix(run$vcov[, 1], 3)), outer(1:3, 1:3, pmax) == 3)
})

test_that("one family of nulls is calibrated alone, on the same resamples", {
  set.seed(3)
  fit <- fit_of(eia_asym(greenbook, inference = "resampled", replicates = 19))
  alone <- call_core(fit, null = "fixed")
  expect_identical(core_value(alone, "fixed", "p"), core_value(fit, "fixed", "p"))
  expect_identical(core_value(alone, "j", "p"), NA_real_)
})

test_that("a cell with fewer horizons than the others counts its lost resamples", {
  set.seed(4)
  x <- subset(spf, source == "spf" & horizon <= ifelse(variable == "gdp", 1, 3))
  expect_identical(unique(suppressWarnings(revision_test(x, replicates = 9))$failed), 0L)
})

test_that("distinct rows are those of match(), whatever repeats", {
  set.seed(1)
  for (i in 1:60) {
    rows <- sample(c(0:3, 129, 700), 1)
    columns <- lapply(seq_len(sample(3, 1)), function(j) {
      values <- rep_len(rep(seq_len(sample(200, 1)), each = sample(c(1, 1, 7, 150), 1)), rows)
      values[stats::runif(rows) < sample(c(0, 0.02, 0.9), 1)] <- NA
      list(identity, as.double, as.character)[[sample(3, 1)]](values)
    })
    key <- do.call(paste, columns)
    first <- which(!duplicated(key))
    expected <- list(code = match(key, key[first]), first = first)
    expect_identical(.Call(c_distinct_rows, columns), expected)
    expect_identical(.Call(c_first_rows, columns), first)
  }
})

test_that("a loop's results each name their own data", {
  x <- greenbook
  names <- c(
    mz_test(x$actual, x$forecast, inference = "asymptotic")$data.name,
    mz_test(x$actual, x$forecast + 1, inference = "asymptotic")$data.name,
    do.call(mz_test, list(x$actual, x$forecast, inference = "asymptotic"))$data.name
  )
  expect_identical(
    names, c("x$actual and x$forecast", "x$actual and x$forecast + 1", "<numeric> and <numeric>")
  )
})
