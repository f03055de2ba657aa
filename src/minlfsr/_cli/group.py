"""The list of commands. Each loads when it is used, to keep start-up short."""

from __future__ import annotations

import importlib

import click

import minlfsr

_MODULES = {
    "find": "find",
    "list": "families",
    "predict": "predict",
    "generate": "generate",
    "explain": "explain",
    "descramble": "descramble",
    "recover": "recover",
    "decode": "decode",
    "profile": "profile",
    "trace": "trace",
    "nist": "blocks",
    "blocks": "blocks",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        module = importlib.import_module(f"minlfsr._cli.commands.{_MODULES[cmd_name]}")
        commands = (value for value in vars(module).values() if isinstance(value, click.Command))
        return next(command for command in commands if command.name == cmd_name)


@click.group(cls=_Commands, context_settings={"max_content_width": 100})
@click.version_option(minlfsr.__version__, message="%(prog)s %(version)s")
def cli() -> None:
    """Find all shortest linear feedback shift registers of a sequence.

    For example: minlfsr find 6,3,1,5,6 --ring 9
    """
