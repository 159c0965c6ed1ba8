"""A module for a group. It fails to import anywhere else."""

from grouped import *  # noqa: F403
from grouped import variable

assert variable("SENSE") == "seeing"
