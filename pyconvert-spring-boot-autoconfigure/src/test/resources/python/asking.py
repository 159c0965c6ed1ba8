"""Functions whose hints ask for data, and that show what they got."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import polars as pl
from google.rpc.error_details_pb2 import RetryInfo
from PIL import Image


@dataclass
class Listing:
    content: list[dict]
    total_elements: int


def as_dict(value: dict):
    return repr(value)


def as_list(values: list[dict]):
    return repr(values)


def as_tuples(values: list[tuple]):
    return repr(values)


def as_listing(value: Listing):
    return repr(value)


def as_frame(frame: pd.DataFrame):
    return repr(frame.to_dict("list"))


def dtypes(frame: pd.DataFrame):
    return " ".join(map(str, frame.dtypes))


def as_polars(frame: pl.DataFrame):
    return repr(frame.to_dicts())


def unhinted(value):
    return type(value).__module__


def as_message(message: RetryInfo):
    return f"{type(message).__name__} {message.retry_delay.seconds}"


def as_image(image: Image.Image | None):
    return f"{image.mode} {np.asarray(image).tolist()}"


def same_image(image: Image.Image):
    return image


def as_array(image: np.ndarray):
    return f"{image.dtype} {image.tolist()}"
