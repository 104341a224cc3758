"""A module for each question that a user asks."""
