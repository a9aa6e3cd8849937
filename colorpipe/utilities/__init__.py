"""Helpers that know no colour."""
