"""Tells words of the languages that Windows-1250 and 1252 serve from another code page's."""

import re

_ALPHABETS = (
    "áčďéěíňóřšťúůýž",  # Czech
    "áäčďéíĺľňóôŕšťúýž",  # Slovak
    "ąćęłńóśźż",  # Polish
    "áéíóöőúüű",  # Hungarian
    "čćđšž",  # Croatian and Slovene
    "ăâîşţ",  # Romanian
    "äöüß",  # German
    "åäöé",  # Swedish and Finnish
    "äöõüšž",  # Estonian
    "åæøé",  # Danish and Norwegian
    "áæðéíóöúýþ",  # Icelandic
    "àâæçéèêëîïôœùûüÿ",  # French
    "áàâãçéêíñóôõúü",  # Portuguese and Spanish
)
_PUNCTUATION = "\xa0–—…•‘’‚“”„«»‹›"
_SIGNS = "\xad°²³¹µ·×÷±½¼¾‰€£¥§©®™ºª¿¡´"
_RUN = rf"[^\0-\x7f{_PUNCTUATION}]{{3,}}"
# Where a DOS or Mac code page has its letters.
_SIGN_IN_A_WORD = r"(?<=[A-Za-z])[‚†‡ˆ‰ƒ¢¤¦¨¬¯¶¸˘ˇ˛˝](?=[a-z])"
_SUSPECT = re.compile(rf"(?P<run>{_RUN})|{_SIGN_IN_A_WORD}")
_MOST_DIFFERENT_IN_A_RUN = 5


def misread_at(text: str) -> int | None:
    """Where the first word stands that none of these languages could have."""
    for found in _SUSPECT.finditer(text):
        if not (found["run"] and _is_plausible(found["run"].lower())):
            return found.start()
    return None


def _is_plausible(run: str) -> bool:
    """Each letter of Cyrillic, Greek or Hebrew comes out as an accented one, of any language."""
    if len(set(run)) > _MOST_DIFFERENT_IN_A_RUN:
        return False
    letters = [each for each in run.removeprefix("ø") if each.isalpha() and each not in _SIGNS]
    return len(letters) < 3 or any(set(letters) <= set(each) for each in _ALPHABETS)
