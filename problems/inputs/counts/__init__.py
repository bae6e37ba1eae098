"""A corridor's stations and periods, worked out from a demand table that came with no feed."""
