"""What a reader filled in or chose for a case, so that a figure can mark it."""

from typing import Literal, get_args

Doubt = Literal["estimated_date", "chosen_infector", "indirect_link"]
"""
estimated_date   The table gives no date for the case, or only its month or year.
chosen_infector  The table lists several infectors and no probabilities, and one is drawn.
indirect_link    Unsampled cases lie between the infector and this one.
"""

DOUBTS: tuple[Doubt, ...] = get_args(Doubt)
