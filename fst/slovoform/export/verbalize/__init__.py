"""One transducer that reads numbers aloud."""
