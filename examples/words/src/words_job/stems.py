import re

import snowballstemmer


def stems_of(line: str) -> list[str]:
    """The stems of a line's words, so that "streams" and "streaming" count as one."""
    return snowballstemmer.stemmer("english").stemWords(re.findall(r"[a-z]+", line.lower()))
