"""Tells from its subject alone that a notice is no corporate action's."""

from jse_notices.wording.search import Search

is_about_something_else = Search("OTHER_MATTER").fits
