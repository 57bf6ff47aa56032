"""Typesetting, HTML, PDF and sealed submissions."""
