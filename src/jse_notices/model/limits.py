"""The limits on one input. A real notice is a few pages and well under 1 MB."""

MEGABYTE = 1_000_000

DOCUMENT_BYTES = 50 * MEGABYTE
TEXT_CHARACTERS = 1_000_000
PAGES = 300
OCR_PAGES = 20
OCR_WORKERS = 2
ZIP_EXPANDED_BYTES = 2000 * MEGABYTE
# An e-mail's or a PDF's attachments are all in memory at once, unlike a ZIP's members.
ATTACHED_BYTES = 100 * MEGABYTE
ZIP_MEMBERS = 30_000
ZIP_DEPTH = 3
EVENTS_PER_NOTICE = 12
SECONDS_PER_DOCUMENT = 180.0
FORMULA_CHARACTERS = 500
