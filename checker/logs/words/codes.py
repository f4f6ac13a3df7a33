"""The codes under which radio systems pass on keys and instructions."""

import re

ALERT = "0"  # among raw codes, the emergency
TETRA_KEY_0 = 0x8002
TETRA = {TETRA_KEY_0 + key: ("status", str(key)) for key in range(10)}
TETRA |= {0x80F2 + n: ("instruction", letter) for n, letter in enumerate("AECFHJLPUcdhou")}
TETRA_UNCONFIRMED = (0x80FA, 0x80FB)  # U and c only follow from the gap in the sequence
PAGER_REPLIES = (0x8000, 0x8001)
SIRENS = range(0xE000, 0xF000)

# Analogue radio sends a digit in both directions. From the centre, it stands for a letter.
ANALOGUE_INSTRUCTIONS = dict(zip("1234567", "AECFHJL", strict=True))


def tetra_code(word: str) -> int | None:
    """A raw code, in decimal (32773) or hexadecimal (8005, 0x8005)."""
    if re.fullmatch(r"[3-6]\d{4}", word, re.ASCII):
        return int(word)
    if match := re.fullmatch(r"(?:0x)?([8e][0-9a-f]{3})h?", word, re.IGNORECASE):
        return int(match[1], 16)
    return None
