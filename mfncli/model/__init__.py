"""A network and what is asked of it, validated once. It knows no file, kernel or output."""
