"""GitHub: its exports, a live repository as a Tracker, and login as an App."""
