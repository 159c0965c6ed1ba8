import contextvars

level = contextvars.ContextVar("level", default="unset")
level.set("set at import")
