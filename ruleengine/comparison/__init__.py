"""What a change does: the differences in the text, and their effect on cases."""
