"""Sets a context variable from the value that it has."""

import stateful

stateful.user.set(stateful.user.get() + " with a plug-in")
