"""Handles, calls and callbacks."""
