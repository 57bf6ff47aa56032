"""When two spellings are the same name."""

import re


def fold(text: str) -> str:
    """Text as it is matched: `Heavy Ballast`, `heavy-ballast` and `heavy_ballast` are one."""
    return re.sub(r"[\s_\-‐-―−]+", "", text).casefold()
