# The peers of benchmarks/survival.py. It reads scenarios as CSV from standard input, and writes CSV: each scenario's
# real size of the treatment group, events, accrual time and follow-up, and the CPU seconds for one scenario.
peer <- commandArgs(TRUE)[1]
suppressMessages(library(peer, character.only = TRUE))
scenarios <- read.csv("stdin")
rows <- split(scenarios, seq_len(nrow(scenarios)))
STEPS <- 30 # Neither has a ramp-up, so it is given to them in steps.

# The lengths of the periods of entry before the last, and the rates of all periods.
periods <- function(s) if (s$ramp_up > 0) rep(s$ramp_up / STEPS, STEPS)
rates <- function(s) c(if (s$ramp_up > 0) (seq_len(STEPS) - 0.5) / STEPS, 1) * if (is.na(s$accrual_rate)) 0.5 else s$accrual_rate

from_gsdesign <- function(s) {
  by_rate <- !is.na(s$accrual_rate)
  d <- nSurv(
    lambdaC = log(2) / s$median, hr = s$hazard_ratio, hr0 = s$margin, eta = -log(1 - s$loss) / s$loss_time,
    gamma = rates(s), R = c(periods(s), if (by_rate) 1 else s$accrual - s$ramp_up),
    T = if (!by_rate) s$accrual + s$follow_up, minfup = s$follow_up,
    ratio = 1 / s$ratio, alpha = s$alpha, beta = 1 - s$power, sided = 1
  )
  c(d$n / (1 + s$ratio), d$d, sum(d$R), d$minfup)
}

from_rpact <- function(s) {
  given <- list(
    alpha = s$alpha, beta = 1 - s$power, sided = 1, median2 = s$median, hazardRatio = s$hazard_ratio,
    thetaH0 = s$margin, allocationRatioPlanned = 1 / s$ratio,
    typeOfComputation = if (s$method == "freedman") "Freedman" else "Schoenfeld",
    dropoutRate1 = s$loss, dropoutRate2 = s$loss, dropoutTime = s$loss_time,
    accrualTime = c(0, cumsum(periods(s)), if (!is.na(s$accrual)) s$accrual), accrualIntensity = rates(s),
    accrualIntensityType = if (is.na(s$accrual_rate)) "relative" else "absolute"
  )
  if (is.na(s$n)) given$followUpTime <- s$follow_up else given$maxNumberOfSubjects <- s$n * (1 + s$ratio)
  d <- do.call(getSampleSizeSurvival, given)
  c(d$maxNumberOfSubjects / (1 + s$ratio), d$maxNumberOfEvents, d$totalAccrualTime, d$followUpTime)
}

run <- function(s) {
  tryCatch(suppressWarnings(if (peer == "rpact") from_rpact(s) else from_gsdesign(s)), error = function(e) rep(NA, 4))
}
invisible(run(rows[[1]]))
seconds <- sum(system.time(found <- t(vapply(rows, run, numeric(4))))[1:2])
colnames(found) <- c("n", "events", "accrual", "follow_up")
write.csv(cbind(found, seconds = seconds / length(rows)), row.names = FALSE)
