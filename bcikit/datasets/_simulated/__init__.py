"""Simulators: data with a planted truth."""
