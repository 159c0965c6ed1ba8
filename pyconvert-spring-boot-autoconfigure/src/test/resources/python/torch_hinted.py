"""Functions that ask for tensors."""

import torch


def tensor(value: torch.Tensor):
    return f"{value.dtype} {value.tolist()}"


def longs(inputs: dict[str, torch.LongTensor]):
    return tensor(inputs["ids"])
