"""The wordings that notices use, as data in `forms/`, and the code that matches them. It knows nothing of records."""
