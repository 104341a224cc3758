"""A module for each way to answer, and which questions each takes."""
