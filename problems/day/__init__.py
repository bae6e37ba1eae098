"""The search for a day: one line set, and a service for each period."""
