"""Makes random programs, and compares what the evaluator and compiled code make of them."""
