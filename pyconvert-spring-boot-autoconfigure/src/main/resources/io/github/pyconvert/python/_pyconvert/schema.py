"""Defaults as JSON."""

import json
from ast import literal_eval


def default_json(literal: str) -> str:
    return json.dumps(literal_eval(literal), default=list)
