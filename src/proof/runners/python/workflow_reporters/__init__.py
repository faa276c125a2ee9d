"""Reporters for the test runners of Python."""
