from . import announcements, letters, mailings, statements

__all__ = ["announcements", "letters", "mailings", "statements"]
