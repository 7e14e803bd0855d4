# SPDX-License-Identifier: GPL-2.0-only
"""LED strips and panels of the leds-apa102 driver.

    from leds_apa102 import Strip

    with Strip() as strip:
        strip.fill((0, 0, 32))
        strip[0] = "#ff0000"
        strip.show()

python.rst in the driver's manual describes the module.
"""

from ._colors import Color
from ._errors import (AccessError, BusError, GoneError, NotFoundError,
                      StripError, StripWarning)
from ._find import strips
from ._pictures import Picture
from ._strip import Strip

__all__ = ["AccessError", "BusError", "Color", "GoneError", "NotFoundError",
           "Picture", "Strip", "StripError", "StripWarning", "strips"]
