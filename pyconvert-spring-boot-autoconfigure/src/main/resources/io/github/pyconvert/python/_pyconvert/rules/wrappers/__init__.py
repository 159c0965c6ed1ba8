"""Java objects as Python sees them. Java names the classes of the modules here through this one."""

from .containers import *  # noqa: F403
from .inputs import *  # noqa: F403
from .keyed import *  # noqa: F403
from .objects import *  # noqa: F403
from .plain import *  # noqa: F403
from .streams import *  # noqa: F403
