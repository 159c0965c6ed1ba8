"""Objects that Java holds through interfaces."""

import asyncio
import io
from dataclasses import dataclass

import numpy as np

VERSION = 3
events = []


@dataclass
class Options:
    max_depth: int


class Model:
    def __init__(self, scale):
        self.scale = scale
        self.classes_ = ["no", "yes"]

    @property
    def fitted(self):
        events.append("read")
        return True

    def __call__(self, rows):
        return "called"

    def predict(self, rows: np.ndarray):
        return rows.sum(axis=1) * self.scale

    def predict_proba(self, rows, *, temperature=1.0):
        return [[temperature, 0.0] for _ in rows]

    def set_params(self, options: Options | None = None, **others):
        self.scale = others.get("scale", self.scale)
        return repr((options, others))

    async def explain(self):
        await asyncio.sleep(0)
        return "because"

    def train(self):
        while True:
            pass

    def apply(self, function):
        return "applied"

    def close(self):
        events.append("closed")


def load(scale):
    return Model(scale)


def scale_of(model):
    return model.scale


def forecast(series, lag_1=0, **others):
    return repr((lag_1, others))


def opened():
    events.append(io.StringIO())
    return events[-1]
