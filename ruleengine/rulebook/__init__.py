"""Clause files, editions and amendments."""
