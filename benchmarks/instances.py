"""Inputs for the benchmarks: seeded random ones, and the real files beside the checkout."""

import ete_reticulate as er
from tests.support.generate import columns_text, network_text

from .harness import ROOT

__all__ = ["HAS_SHARED", "columns_text", "network_text", "real_file", "real_files", "real_networks"]

SHARED = ROOT.parent / "shared"
HAS_SHARED = SHARED.is_dir()


def real_file(relative):
    """A path under the reference data, or None if that is absent."""
    return SHARED / "data" / relative if HAS_SHARED else None


def real_files():
    """The reference files that hold networks. A TreeMix run counts once."""
    paths = sorted((SHARED / "data" / "networks").glob("*"))
    return [p for p in paths if not p.name.endswith((".json", ".vertices.gz", ".treeout.gz"))]


def real_networks():
    """Every network of those files, with its file's name."""
    return [(path.name, network) for path in real_files() for network in er.read_all(path)]
