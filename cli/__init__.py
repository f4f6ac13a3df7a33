"""The `funkaudit` command."""

import gc

_OBJECTS_BETWEEN_COLLECTIONS = 200_000  # by default, loading the rules alone sets off a hundred


def main() -> None:
    # Importing makes many objects and no garbage, so collecting during it only delays the start.
    gc.disable()
    from .app import run

    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    gc.enable()
    try:
        run()
    finally:
        gc.freeze()  # taking a large log apart piece by piece would only delay the end
