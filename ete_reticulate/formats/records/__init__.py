"""What a table means: traits, edges or events."""
