"""The sample catalogue, the demo and the benchmark."""
