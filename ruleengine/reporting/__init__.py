"""What each report says, and results and templates as files."""
