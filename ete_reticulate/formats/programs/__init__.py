"""The files of one producer each."""
