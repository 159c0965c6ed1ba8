from dataclasses import dataclass


@dataclass
class Money:
    cents: int


class Tip(Money):
    pass


def fail():
    raise ValueError("no price")
