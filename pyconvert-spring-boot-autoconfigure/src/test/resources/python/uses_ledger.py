import ledger


def name():
    return ledger.__name__
