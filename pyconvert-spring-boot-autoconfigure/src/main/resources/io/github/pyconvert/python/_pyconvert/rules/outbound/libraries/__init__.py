"""Builds the classes of each library. A module here is imported when its library is first asked for."""
