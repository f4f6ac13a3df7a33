from support.series import name, series
from support.server import client, server

__all__ = ["client", "name", "series", "server"]
