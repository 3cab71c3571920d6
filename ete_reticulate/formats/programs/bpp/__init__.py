"""BPP: the multispecies coalescent with introgression (MSC-I) or migration (MSC-M)."""
