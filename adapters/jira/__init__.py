"""Jira Cloud and Data Center: the live tracker, and its REST and CSV exports."""
