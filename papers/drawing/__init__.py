"""Pages for the post. Only these modules load ReportLab, so import them where they are used."""
