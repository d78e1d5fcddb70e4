"""One page of a PDF as a person sees it, from PDFium's own geometry. `reading` runs the steps."""
