"""A demand table, in any of its layouts, to trips between stations."""
