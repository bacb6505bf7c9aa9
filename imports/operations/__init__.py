from .files import Report, attempt_import, import_file

__all__ = ["Report", "attempt_import", "import_file"]
