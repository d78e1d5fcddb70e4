"""Reads one page of a PDF as a person sees it, from PDFium's own geometry. The module `reading` runs the steps."""
