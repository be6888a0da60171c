"""The wheel's version, which is that of the program in it."""

from importlib import metadata

try:
    __version__ = metadata.version("polyad")
except metadata.PackageNotFoundError:
    __version__ = "0+source"
