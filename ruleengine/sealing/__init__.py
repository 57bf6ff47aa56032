"""Submissions that can be replayed: sealing and verifying them."""
