"""Which dates to use."""
