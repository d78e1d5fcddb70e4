"""Defines the errors that the library raises. A bad document raises nothing, and gives a record that says why."""


class JseNoticesError(Exception):
    """The base of every error here. The message names the cause and the way out."""


class InputError(JseNoticesError):
    """An argument, or a file other than a notice, cannot be used."""


class RecordChanged(InputError):
    """A decision was made on a record that has changed since it was shown."""


class ArchiveError(JseNoticesError):
    """The archive cannot be opened or written."""


class AdjustmentRefused(JseNoticesError):
    """The record does not support an unattended adjustment."""
