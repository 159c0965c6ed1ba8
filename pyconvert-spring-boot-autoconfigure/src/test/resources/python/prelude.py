"""What the tests' expressions may use."""
# ruff: noqa: F401

import array
import collections
import ctypes
import enum
import gc
import importlib.util
import io
import itertools
import json
import math
import pathlib
import sys
import threading
import types
import weakref
from collections import OrderedDict, defaultdict, deque, namedtuple
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace
from uuid import UUID
from zoneinfo import ZoneInfo

import attrs
import pydantic

if importlib.util.find_spec("numpy"):  # one test run is without it
    import numpy as np
    import pandas as pd

nan = math.nan
inf = math.inf
Point = namedtuple("Point", "x y")


class Color(enum.Enum):
    RED = 1
    green = 2
    MAUVE = 3


class Level(enum.IntEnum):
    LOW = 1


class Shade(str, enum.Enum):
    RED = "green"
    OTHER = "blue"


class Access(enum.Flag):
    READ = 4
    WRITE = 1
    ALL = 5
    RUN = 2


@dataclass
class DataLine:
    sku: str
    unit_price: float


@attrs.define
class AttrsLine:
    sku: str
    unit_price: float


class ModelLine(pydantic.BaseModel):
    sku: str
    unit_price: float


class PlainLine:
    def __init__(self, sku, cents):
        self.sku = sku
        self._cents = cents

    @property
    def unit_price(self):
        return self._cents / 100


TupleLine = namedtuple("TupleLine", "unit_price sku")


class Seven:
    def __index__(self):
        return 7


class Loud(str):
    def __str__(self):
        return "LOUD"


def cycle():
    a = []
    a.append(a)
    return a


def nested(depth):
    value = []
    for _ in range(depth):
        value = [value]
    return value


def throw(error):
    raise error


def raised(function):
    try:
        function()
    except BaseException as error:
        return error
