"""Turns on many machines: servers and Celery workers that share a Redis."""
