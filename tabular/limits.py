"""How large a file may be. Each limit is far above real use, and past it comes a refusal."""

from tabular.messages import Refused, message

MEGABYTE = 1 << 20

FILE_BYTES = 1024 * MEGABYTE
ROWS = 20_000_000
COLUMNS = 1_000
CELL_CHARACTERS = 32_767  # Excel's own limit
LINE_CHARACTERS = 1_000_000
TITLE_ROWS = 50
PROBLEMS = 200  # reading stops here
NOTES = 100
WARNINGS = 1_000  # on a page; the command prints all
RECONCILED_ROWS = 100  # of one contract, which are compared with each other

WORKBOOK_UNPACKED_BYTES = 1024 * MEGABYTE
WORKBOOK_PACKING_RATIO = 200  # real sheets unpack to between 5 and 30 times their size
WORKBOOK_SHEETS = 200
WORKBOOK_DEFINITIONS = 200_000  # cell formats, links between parts, merged ranges
SHARED_STRINGS = 5_000_000
SHARED_STRING_CHARACTERS = 100_000_000
ZIP_DIRECTORY_BYTES = 1 * MEGABYTE  # the list of its parts
XML_DEPTH = 50
XML_TAG_BYTES = 1 * MEGABYTE
XML_NAMES = 5_000
XML_VALUE_CHARACTERS = 1_000

YAML_BYTES = 5 * MEGABYTE
YAML_DEPTH = 40
YAML_VALUES = 500_000  # with every alias expanded
YAML_CHARACTERS = 20_000_000  # likewise

DOCUMENT_BYTES = 30 * MEGABYTE  # terms, as Word, PDF or text
DOCUMENT_PAGES = 300  # of a PDF
DOCUMENT_CHARACTERS = 2_000_000
DOCUMENT_XML_BYTES = 100 * MEGABYTE  # of a Word file, unpacked
DOCUMENT_ELEMENTS = 2_000_000  # in one part of a Word file
DOCUMENT_CLAUSES = 5_000
DOCUMENT_COLUMNS = 63  # Word's own limit
PDF_MEMORY_BYTES = 1024 * MEGABYTE
PDF_CPU_SECONDS = 600


def check_size(size: int, limit: int) -> None:
    if size > limit:
        raise Refused(
            message(
                "The file is larger than {limit} MB. Split it into smaller files.",
                limit=limit // MEGABYTE,
            )
        )


def too_many_columns(row: int) -> Refused:
    return Refused(message("Row {row} has more than {limit} columns.", row=row, limit=COLUMNS))


def cell_too_long() -> Refused:
    return Refused(message("A cell is longer than {limit} characters.", limit=CELL_CHARACTERS))
