from . import tokens, webhooks

__all__ = ["tokens", "webhooks"]
