from .files import attempt_imports, import_file

__all__ = ["attempt_imports", "import_file"]
