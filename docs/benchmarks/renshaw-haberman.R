# The peer of BenchmarkRenshawHaberman: the same fit by gnm, to the same cells and under the same constraint.
# It starts, as Graunt does, from a Lee-Carter fit with no cohort effect, and both stages are timed.
suppressMessages(library(gnm))
danes <- subset(read.csv(commandArgs(TRUE)[1]), sex == "male" & age %in% 55:89)
born <- danes$year - as.numeric(danes$age)
kept <- born >= min(born) + 3 & born <= max(born) - 3
danes <- transform(danes[kept, ], age = factor(age), year = factor(year))
born <- factor(born[kept])
# These columns span the cohort effects that have no level and no linear trend.
effects <- qr.Q(qr(cbind(1, seq_len(nlevels(born)))), complete = TRUE)[as.integer(born), -(1:2)]

fit <- NULL
seconds <- replicate(7, sum(system.time({
  set.seed(1)
  plain <- gnm(deaths ~ Mult(age, year), eliminate = age, offset = log(exposure), family = poisson, data = danes, verbose = FALSE)
  fit <<- gnm(deaths ~ Mult(age, year) + effects, eliminate = age, offset = log(exposure), family = poisson, data = danes,
    start = c(coef(plain), rep(0, ncol(effects))), verbose = FALSE)
})[c("user.self", "sys.self")]))
cat(sprintf("  %-42s %7.3f s CPU (deviance %.3f)\n", "gnm, Renshaw-Haberman, 35 x 39", median(seconds), deviance(fit)))
