"""Sets torch's mode at import, which holds for one thread only."""

import torch

torch.set_grad_enabled(False)


def tracks_gradients():
    return (torch.ones(1, requires_grad=True) * 2).requires_grad
