from typing import TypeAlias

class Point:
    x: int

_Distance: TypeAlias = int

def shifted(point: Point, by: _Distance = ...) -> Point: ...
def narrower(a: int, b: int) -> int: ...
def absent() -> int: ...
