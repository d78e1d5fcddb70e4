"""Unpacks the files that hold other files: ZIPs, e-mails and PDFs with attachments."""
