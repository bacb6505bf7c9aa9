"""Tables and Japanese spellings, read and written. Plain Python that knows nothing of tariffs."""
