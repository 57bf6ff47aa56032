"""Nastran's files, as MSC, NX and MYSTRAN write them."""
