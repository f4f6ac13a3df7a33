"""The systems whose streams we read."""

from .alamos import ALAMOS
from .boswatch import BOSWATCH
from .divera import DIVERA
from .feuersoftware import FEUERSOFTWARE
from .tetracontrol import TETRACONTROL

STREAMS = (DIVERA, ALAMOS, TETRACONTROL, FEUERSOFTWARE, BOSWATCH)
