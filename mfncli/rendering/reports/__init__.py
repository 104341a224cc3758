"""A module for each analysis: what there is to show of its answer."""
