"""Sentences for people, in English or French."""

from flexdash.text.translator import ENGLISH, LANGUAGES, Message, Translator

__all__ = ["ENGLISH", "LANGUAGES", "Message", "Translator"]
