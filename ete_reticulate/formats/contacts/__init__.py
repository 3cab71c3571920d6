"""Who infected whom, from line lists and contact tables."""
