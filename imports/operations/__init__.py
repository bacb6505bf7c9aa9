from .files import Report, attempt_imports, import_file

__all__ = ["Report", "attempt_imports", "import_file"]
