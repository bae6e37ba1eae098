"""Studies: a run's plans in many scenarios, and the robust pick among them."""
