"""What the package raises and warns with."""


class PolyadError(Exception):
    """The command failed, as when the disk is full or a cluster cannot be reached."""


class InputError(PolyadError, ValueError):
    """A setting, a file or the data cannot be used. The message names it, the cause and the remedy."""


class StudyWarning(UserWarning):
    """One of a report's warnings."""
