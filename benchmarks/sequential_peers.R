# The peers of benchmarks/sequential.py. It reads scenarios as CSV from standard input, and writes CSV.
# "gsdesign" and "rpact" give each scenario's figures; "time" and "time-survival" the CPU seconds for one scenario.
task <- commandArgs(TRUE)[1]
suppressMessages(library(if (task == "rpact") "rpact" else "gsDesign", character.only = TRUE))
scenarios <- read.csv("stdin", colClasses = c(timing = "character"))
rows <- split(scenarios, seq_len(nrow(scenarios)))
timing <- function(s) as.numeric(strsplit(s$timing, " ")[[1]])

gs_design <- function(s, ...) {
  rules <- list(
    "obf-spending" = sfLDOF, "pocock-spending" = sfLDPocock, hsd = sfHSD, "power-spending" = sfPower,
    obf = "OF", pocock = "Pocock", "wang-tsiatis" = "WT", none = sfHSD
  )
  gsDesign(
    k = length(timing(s)), timing = timing(s), alpha = s$alpha / s$sides, beta = 1 - s$power,
    test.type = if (s$futility == "none") s$sides else if (s$binding) 3 else 4,
    sfu = rules[[s$efficacy]], sfupar = if (s$efficacy == "obf-spending") 0 else s$gamma,
    sfl = rules[[s$futility]], sflpar = if (s$futility == "obf-spending") 0 else s$futility_gamma, ...
  )
}

from_gsdesign <- function(s) {
  d <- gs_design(s)
  list(upper = d$upper$bound, lower = if (s$futility != "none") d$lower$bound[-d$k], inflation = d$n.I[d$k], n = NA)
}

from_rpact <- function(s) {
  types <- c(
    "obf-spending" = "asOF", "pocock-spending" = "asP", hsd = "asHSD", "power-spending" = "asKD",
    obf = "OF", pocock = "P", "wang-tsiatis" = "WT"
  )
  given <- list(
    informationRates = timing(s), alpha = s$alpha, sided = s$sides, beta = 1 - s$power,
    typeOfDesign = types[[s$efficacy]], twoSidedPower = s$sides == 2
  )
  if (s$efficacy %in% c("hsd", "power-spending")) given$gammaA <- s$gamma
  if (s$efficacy == "wang-tsiatis") given$deltaWT <- s$gamma
  if (s$futility != "none") {
    given$typeBetaSpending <- sub("^as", "bs", types[[s$futility]])
    given$bindingFutility <- s$binding == 1
    if (s$futility %in% c("hsd", "power-spending")) given$gammaB <- s$futility_gamma
  }
  d <- do.call(getDesignGroupSequential, given)
  size <- switch(s$design,
    "two-sample-t" = getSampleSizeMeans(d, alternative = s$effect),
    "two-sample-z" = getSampleSizeMeans(d, alternative = s$effect, normalApproximation = TRUE),
    "two-proportions" = getSampleSizeRates(d, pi1 = 0.3 + s$effect / 3, pi2 = 0.3),
    logrank = getSampleSizeSurvival(d, hazardRatio = exp(-s$effect), median2 = 12, accrualTime = 18, followUpTime = 12)
  )
  list(
    upper = d$criticalValues, lower = if (s$futility != "none") d$futilityBounds,
    inflation = getDesignCharacteristics(d)$inflationFactor, n = size$maxNumberOfSubjects / 2
  )
}

gs_survival <- function(s) {
  gsSurv(
    k = 3, test.type = 1, alpha = s$alpha, beta = 1 - s$power, sfu = sfLDOF,
    lambdaC = log(2) / 12, hr = exp(-s$effect), R = 18, T = 30, minfup = 12
  )
}

if (startsWith(task, "time")) {
  run <- if (task == "time") function(s) gs_design(s, n.fix = nNormal(s$effect, alpha = s$alpha, beta = 1 - s$power)) else gs_survival
  seconds <- replicate(3, sum(system.time(lapply(rows, run))[1:2]))
  cat("seconds\n", min(seconds) / length(rows), "\n", sep = "")
} else {
  cat("upper,lower,inflation,n\n")
  for (s in rows) {
    found <- tryCatch(suppressWarnings(if (task == "rpact") from_rpact(s) else from_gsdesign(s)), error = function(e) NULL)
    parts <- vapply(c("upper", "lower", "inflation", "n"), function(name) paste(found[[name]], collapse = " "), "")
    cat(paste(parts, collapse = ","), "\n", sep = "")
  }
}
