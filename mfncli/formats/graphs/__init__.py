"""Other programs' graph files."""
