"""Point counting on curves and hypersurfaces over finite fields.

>>> import hyperzeta
>>> z = hyperzeta.zeta("y^2 = x^5 + (2*t+1)*x^2 + (t+1)*x", field="3^2")
>>> z.l_polynomial, z.jacobian_order
([1, 1, 4, 9, 81], 96)

The keywords are the flags of the command, and the attributes of a result are the keys of its JSON output.
"""

from ._calls import kloosterman, plan, zeta
from ._errors import Error, Notice
from ._native import __version__
from ._results import Kloosterman, Plan, Zeta
from ._streams import family, search

__all__ = [
    "Error",
    "Kloosterman",
    "Notice",
    "Plan",
    "Zeta",
    "__version__",
    "family",
    "kloosterman",
    "plan",
    "search",
    "zeta",
]
