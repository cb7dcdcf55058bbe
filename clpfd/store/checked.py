"""The checked mode, in which a question that has no answer raises. `CLPFD_CHECKED=1` turns it on.

The least value of a variable with no lower bound is one. Unchecked, the answer is a meaningless
number, and a propagator that trusts it loses solutions in silence.
"""

import os
from typing import Final

CHECKED: Final = os.environ.get("CLPFD_CHECKED", "0") not in ("", "0")
