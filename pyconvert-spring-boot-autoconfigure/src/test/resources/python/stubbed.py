from dataclasses import dataclass


@dataclass
class Point:
    x: int


def shifted(point, by=1):
    return Point(point.x + by)


def narrower(a):
    return a
