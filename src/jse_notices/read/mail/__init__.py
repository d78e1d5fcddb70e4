"""Reads the subject, body and attachments of an e-mail."""
