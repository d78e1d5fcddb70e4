"""Tells from a notice's subject alone that it is about something other than a corporate action."""

from jse_notices.wording.search import Search

is_about_something_else = Search("OTHER_MATTER").fits
