"""Compiled code. It takes plain arrays and records, allocates little and releases the GIL."""
