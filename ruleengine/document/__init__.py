"""One model of a page, drawn as terminal text, HTML and PDF."""
