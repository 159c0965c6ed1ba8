from . import WORDS


def count():
    return [{"text": word, "letter_count": len(word)} for word in WORDS]


def fail():
    raise LookupError("on purpose")
