"""The free style: lanes lie anywhere, and every crossing counts."""
