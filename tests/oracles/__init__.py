"""Right answers from outside the package, which both the tests and the benchmarks judge by."""
