"""`plantrel weibull`."""

from engine.commands.weibull.command import COMMAND

__all__ = ["COMMAND"]
