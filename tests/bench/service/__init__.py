"""The service on loopback: python -m tests.bench.service [load] [latency] [throughput] [kills] [--quick]."""
