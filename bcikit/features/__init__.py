"""Trials in, a matrix of named features out."""

from ._slow import SlowPotentials

__all__ = ["SlowPotentials"]
