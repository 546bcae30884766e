"""`plantrel weibull`."""

from typing import TYPE_CHECKING

from engine.core.exports import on_first_use

if TYPE_CHECKING:
    from engine.commands.weibull.command import COMMAND
else:
    __getattr__ = on_first_use(__name__, "command")

__all__ = ["COMMAND"]
