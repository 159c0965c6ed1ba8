"""Tells the species of an iris from its measurements, with scikit-learn."""

# mypy: disable-error-code="import-not-found"

from dataclasses import dataclass

import pandas as pd
from sklearn.datasets import load_iris
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

FEATURES = ["sepal_length", "sepal_width", "petal_length", "petal_width"]


@dataclass
class Prediction:
    species: str
    probability: float


class Classifier:
    def __init__(self, flowers: pd.DataFrame, species: list[str]) -> None:
        self.pipeline = make_pipeline(StandardScaler(), LogisticRegression())
        self.accuracy = cross_val_score(self.pipeline, flowers, species).mean()
        self.pipeline.fit(flowers, species)

    def predict(self, flowers: pd.DataFrame) -> list[Prediction]:
        if flowers.empty:
            return []
        rows = self.pipeline.predict_proba(flowers[FEATURES])
        return [Prediction(self.pipeline.classes_[row.argmax()], row.max()) for row in rows]


def train() -> Classifier:
    iris = load_iris()
    return Classifier(
        pd.DataFrame(iris.data, columns=FEATURES), [name.upper() for name in iris.target_names[iris.target]]
    )
