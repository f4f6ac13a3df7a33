"""The `funkaudit` command."""

import gc


def main() -> None:
    # Importing makes many objects and no garbage, so collecting during it only delays the start.
    gc.disable()
    from .app import run

    gc.freeze()
    gc.enable()
    run()
