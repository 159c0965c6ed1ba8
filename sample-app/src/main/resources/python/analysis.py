"""Analyses sales with pandas and numpy."""

import numpy as np
import pandas as pd


def totals_by_region(sales: pd.DataFrame) -> pd.DataFrame:
    return sales.groupby("region").agg(sales=("quantity", "size"), units=("quantity", "sum"))


def running_totals(quantities: np.ndarray) -> np.ndarray:
    return np.cumsum(quantities, dtype=np.int64)
