"""Changes to a network. Each gives a new one."""
