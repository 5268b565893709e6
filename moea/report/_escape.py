"""Escapes the user's text for LaTeX, Markdown, figures and file names."""

import hashlib
import re
import unicodedata

_LATEX = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "±": r"$\pm$",
    "−": "$-$",
    "×": r"$\times$",
    "–": "--",
    "†": r"\dag{}",
    "—": "---",
    "‡": r"\ddag{}",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "≈": r"$\approx$",
    "≠": r"$\ne$",
    "→": r"$\to$",
    "∞": r"$\infty$",
    "·": r"$\cdot$",
    "²": "$^2$",
    "³": "$^3$",
    "⁺": "$^+$",
    "₁": "$_1$",
    "₂": "$_2$",
    "÷": r"$\div$",
    "√": r"$\surd$",
    "µ": r"$\mu$",
    "…": r"\dots{}",
    "§": r"\S{}",
    '"': r"\texttt{\char34}",
    "`": r"\`{}",
    "\u2018": "`",
    "\u2019": "'",
    "“": "``",
    "”": "''",
    "\n": " ",
    "\t": " ",
}
_GREEK = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma tau"
_GREEK += " upsilon varphi chi psi omega"
_LATEX |= {chr(0x3B1 + k): f"$\\{name}$" for k, name in enumerate(_GREEK.split())}
_LATEX |= {"\u03bf": "$o$", "ϵ": r"$\epsilon$", "ϕ": r"$\phi$"}
_LATEX |= {
    unicodedata.lookup(f"GREEK CAPITAL LETTER {name.replace('Lambda', 'Lamda')}"): f"$\\{name}$"
    for name in ("Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Phi", "Psi", "Omega")
}
_LATEX |= {
    letter: f"\\{name}{{}}" for letter, name in zip("ßøØæÆłŁ", ("ss", "o", "O", "ae", "AE", "l", "L"), strict=True)
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)


def latex(text: str, *, breakable: bool = False) -> str:
    """Escape text for LaTeX. If it is `breakable`, a line may end within a long word, such as a name with options."""
    words = []
    for word in unicodedata.normalize("NFC", text).split(" "):
        pieces = [_typeset(character) or _for_unicode_engines(character) for character in word]
        if breakable and (len(word) > 10 or not all(map(in_pdflatex, word))):
            pieces = [piece + _break_after(word, place) for place, piece in enumerate(pieces)]
        words.append("".join(pieces))
    return " ".join(words)


def in_pdflatex(text: str) -> bool:
    """Return whether pdflatex can set all of the text without a package."""
    return all(map(_typeset, unicodedata.normalize("NFC", text)))


def _typeset(character: str) -> str | None:
    if character in _LATEX or (character.isascii() and character.isprintable()):
        return _LATEX.get(character, character)
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return None


def _for_unicode_engines(character: str) -> str:
    """Return LaTeX with which XeLaTeX and LuaLaTeX set the character, and pdflatex shows its code point."""
    number = f"{{[}}U+{ord(character):04X}{{]}}"
    return rf"\ifdefined\Umathchar {character}\else{number}\fi{{}}" if character.isprintable() else number


def _break_after(word: str, place: int) -> str:
    if place == len(word) - 1:
        return ""
    if word[place] in "_/:=(" or not in_pdflatex(word[place]):
        return r"\allowbreak{}"
    return r"\-" if place % 6 == 5 and re.fullmatch(r"[^\W_]{15}", word[max(place - 7, 0) :][:15]) else ""


def markdown(text: str) -> str:
    """Escape text for Markdown."""
    return markdown_phrase(text).strip()


def markdown_phrase(text: str) -> str:
    """Escape text for Markdown, keeping a space at either end, where it may meet a link."""
    text = re.sub(r"([\\`*_\[\]|~$#])", r"\\\1", re.sub(r"\s+", " ", text))
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def plotted(text: object) -> str:
    """Escape dollar signs, between which matplotlib would read mathematics."""
    return str(text).replace("$", r"\$")


def file_name(text: str) -> str:
    """Return the text if it is a safe name on every file system, and otherwise a similar, safe and unique one."""
    safe = re.sub(r"[^a-z0-9_]+", "-", text.lower()).strip("-")[:60]
    return text if safe == text else f"{safe}-{hashlib.sha256(text.encode()).hexdigest()[:6]}".lstrip("-")
