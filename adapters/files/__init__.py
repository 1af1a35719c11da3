"""Backlogs in files: Milepost's own format, trackers' exports and plain spreadsheets."""
