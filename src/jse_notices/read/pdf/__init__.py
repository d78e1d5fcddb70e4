"""Reads the text of a PDF as a person sees it, with OCR for scanned pages."""
