"""Tensors and matrices that must be copied before they are arrays."""
