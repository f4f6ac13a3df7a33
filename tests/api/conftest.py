from support.server import client, server

__all__ = ["client", "server"]
