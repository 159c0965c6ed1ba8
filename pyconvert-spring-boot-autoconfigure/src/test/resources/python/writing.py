"""Functions that read part of a Java stream, and that write into arrays on either side."""

import pickle

import numpy as np


def doubled(xs: np.ndarray):
    xs *= 2
    return (xs * 2).tolist()


def masked(xs: np.ndarray):
    xs[xs == 0] = 7
    xs[1:] += 1
    raise ValueError("after the writes")


def meanwhile(xs: np.ndarray, callback):
    xs[:1] += 1
    callback()
    return xs.sum()


def through_a_copy(xs: np.ndarray):
    np.asarray(xs)[0] = 1


def keep(xs: np.ndarray):
    kept.append(xs)


def write_to_kept():
    kept.pop()[0] = 1


kept = []


def lines(file, count):
    found = [next(file) for _ in range(count)]
    return [line if isinstance(line, str) else line.decode() for line in found]


def pickles():
    return pickle.dumps([1, "a"], 2) + pickle.dumps({"b": 2})


def unpickled(file):
    return repr(pickle.load(file))
