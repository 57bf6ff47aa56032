"""Where the words of a PDF lie."""

import re
import shutil
import subprocess
from itertools import combinations

PDFTOTEXT = shutil.which("pdftotext")
LEFT, RIGHT, BOTTOM = 44, 551.5, 819
"""In points: the margins of A4, and the foot's lower edge."""
_WORD = re.compile(r'xMin="(.*?)" yMin=".*?" xMax="(.*?)" yMax="(.*?)">(.*?)</word')


def layout_faults(pdf):
    said = subprocess.run([PDFTOTEXT, "-bbox", pdf, "-"], capture_output=True, check=True)
    pages = said.stdout.decode().split("<page ")[1:]
    assert pages
    for number, page in enumerate(pages, 1):
        words = [(*map(float, found[:3]), found[3]) for found in _WORD.findall(page)]
        if len(words) < 100 and number < len(pages):
            yield number, "all but empty"
        for left, right, bottom, text in words:
            if left < LEFT or right > RIGHT or bottom > BOTTOM:
                yield number, "outside the margins", text
        for a, b in combinations(words, 2):
            if abs(a[2] - b[2]) < 2.5 and min(a[1], b[1]) - max(a[0], b[0]) > 1.5:
                yield number, "printed over", a[3], b[3]
