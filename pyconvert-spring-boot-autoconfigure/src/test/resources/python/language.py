"""A sentence encoder and a text generator from Hugging Face."""

from collections.abc import Iterator

import torch
from transformers import AutoModel, AutoModelForCausalLM, AutoTokenizer


class Encoder:
    def __init__(self, name: str):
        self.tokenizer = AutoTokenizer.from_pretrained(name)
        self.model = AutoModel.from_pretrained(name)
        self.largest = 0

    def tokens(self, text: str, length: int) -> list[int]:
        return self.tokenizer(text, max_length=length, truncation=True, padding="max_length")["input_ids"]

    @torch.inference_mode()
    def embed(self, texts: list[str]) -> torch.Tensor:
        self.largest = max(self.largest, len(texts))
        inputs = self.tokenizer(texts, padding=True, return_tensors="pt")
        mask = inputs["attention_mask"].unsqueeze(-1)
        return (self.model(**inputs).last_hidden_state * mask).sum(1) / mask.sum(1)


class Writer:
    def __init__(self, name: str):
        self.tokenizer = AutoTokenizer.from_pretrained(name)
        self.model = AutoModelForCausalLM.from_pretrained(name)

    def write(self, prompt: str, ended) -> Iterator[str]:
        tokens, past, count = self.tokenizer(prompt, return_tensors="pt")["input_ids"], None, 0
        try:
            while count < 900:
                with torch.no_grad():
                    step = self.model(tokens, past_key_values=past)
                tokens, past, count = step.logits[:, -1:].argmax(-1), step.past_key_values, count + 1
                yield self.tokenizer.decode(tokens[0])
        finally:
            ended(count)


def encoder(name: str) -> Encoder:
    return Encoder(name)


def writer(name: str) -> Writer:
    return Writer(name)
