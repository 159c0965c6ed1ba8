"""Calls from Java interfaces."""
