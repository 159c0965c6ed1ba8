"""Draws JSON documents in and around a schema, and judges them with the jsonschema package."""

import json
import random

from jsonschema import Draft202012Validator

SCALARS = [None, True, False, -200, -2, -1, 0, 1, 2, 2.0, 2.5, 3, 4, 5, 0.25, 127, 128, 2**31, 2**70, 2.0**200]
SCALARS += ["", " ", "a", "ab", "ab\n", "abc", "1", "RED", "leaf", "branch"]


class Judge:
    def __init__(self, text):
        self.schema = json.loads(text)
        Draft202012Validator.check_schema(self.schema)
        self.validator = Draft202012Validator(self.schema)

    def accepts(self, document):
        return self.validator.is_valid(document)

    def draw(self, seed):
        rng = random.Random(seed)
        return json.loads(json.dumps(self._draw(self.schema, rng, rng.choice([0, 0.05, 0.3]), 5)))

    def _draw(self, schema, rng, noise, depth):
        """Arrays and objects only where the schema has them: conversion takes each for the other by design."""
        if rng.random() < noise or not depth:
            return rng.choice(SCALARS)
        if "$ref" in schema:
            return self._draw(self.schema["$defs"][schema["$ref"].split("/")[-1]], rng, noise, depth)
        options = [s for s in schema.get("else", schema).get("oneOf", schema.get("anyOf", [])) if s != {"type": "null"}]
        if any("$ref" in option or "if" in option for option in options) or "else" in schema:
            return self._draw(rng.choice(options), rng, noise, depth)
        if "items" in schema:
            return [self._draw(schema["items"], rng, noise, depth - 1) for _ in range(rng.choice([0, 1, 1, 2, 2, 3]))]
        if "properties" in schema or "additionalProperties" in schema:
            parts = schema.get("properties") or dict.fromkeys(["RED", "GREEN"], schema["additionalProperties"])
            drawn = {key: self._draw(part, rng, noise, depth - 1) for key, part in parts.items()}
            drawn |= {"other": 1} if rng.random() < noise else {}
            return {key: value for key, value in drawn.items() if rng.random() >= noise}
        return rng.choice([value for value in SCALARS if self.validator.evolve(schema=schema).is_valid(value)])
