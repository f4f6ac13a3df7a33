"""Invents logs of days that keep a regulation, and plants known slips in them. It reads no rule."""

from .request import Request, simulate

__all__ = ["Request", "simulate"]
