# The peer of BenchmarkWhittaker: the same fit by mgcv, with the penalty chosen by REML.
suppressMessages(library(mgcv))
danes <- subset(read.csv(commandArgs(TRUE)[1]), sex == "female" & year == 2012)[2:99, ]
X <- diag(98)
P <- crossprod(diff(X, differences = 2))
fit <- NULL
seconds <- replicate(11, sum(system.time(
  fit <<- gam(danes$deaths ~ X - 1, offset = log(danes$exposure), family = poisson, paraPen = list(X = list(P)), method = "REML")
)[c("user.self", "sys.self")]))
cat(sprintf("  %-42s %7.3f s CPU (lambda %.0f)\n", "mgcv, Whittaker by REML, 98 ages", median(seconds), fit$sp))
