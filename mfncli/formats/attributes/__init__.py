"""From a table's columns, or a graph's attributes, to the keys of a network file."""
