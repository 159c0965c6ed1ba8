"""Functions that ask for tensors."""

import torch


def tensor(value: torch.Tensor):
    return f"{value.dtype} {value.tolist()}"


def longs(inputs: dict[str, torch.LongTensor]):
    return tensor(inputs["ids"])


def half(value: torch.HalfTensor):
    return tensor(value)


def brain(value: torch.BFloat16Tensor):
    return tensor(value)


def small(unsigned: torch.ByteTensor, signed: torch.CharTensor, short: torch.ShortTensor):
    return ", ".join(map(tensor, (unsigned, signed, short)))
