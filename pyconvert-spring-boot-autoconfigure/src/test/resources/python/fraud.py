"""The model of the serving benchmark: a scikit-learn pipeline, trained on drawn payments."""

import joblib
import numpy as np
import pandas as pd
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler


class Scorer:
    def __init__(self, path: str):
        self.pipeline = joblib.load(path)

    def score(self, payments: pd.DataFrame):
        return [{"risk": risk} for risk in self.pipeline.predict_proba(payments)[:, 1].tolist()]


def load(path: str) -> Scorer:
    return Scorer(path)


def train(path: str, size: int = 20_000):
    random = np.random.default_rng(1)
    payments = pd.DataFrame(
        {
            "amount": random.exponential(100, size),
            "hour": random.integers(0, 24, size),
            "attempts": random.integers(1, 6, size),
            "distance": random.exponential(50, size),
        }
    )
    risk = payments.amount / 300 + (payments.hour < 6) + payments.attempts / 4 + payments.distance / 200
    pipeline = make_pipeline(
        StandardScaler(),
        HistGradientBoostingClassifier(early_stopping=False, random_state=1),
    )
    joblib.dump(pipeline.fit(payments, risk + random.normal(0, 0.5, size) > 2), path)
