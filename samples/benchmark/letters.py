"""A letter to each contract of one plan about a new fuel formula, with its chart."""

import csv
from typing import Any

from imports.operations import import_file

from ..population import contract_row, customer_row, reading_row, write_table
from .retailer import MONTH, on_one_plan
from .trial import Trial, require_equal, workers

_TERMS, _REVISION = "jcom-tokyo-home", "2023-04-01"


class Letters(Trial):
    def work(self) -> dict[str, Any]:
        for kind, row_of in (
            ("customers", customer_row),
            ("contracts", contract_row),
            ("readings", lambda account: reading_row(account, MONTH)),
        ):
            rows = map(row_of, on_one_plan(_TERMS, self.size))
            import_file(kind, write_table(self.folder, kind, rows))
        output = self.folder / "letters"
        with workers():
            asked = (_TERMS, _REVISION, MONTH, "--stage=before", f"--output={output}")
            self.command("letters", "write_notices", *asked)
        with (output / "recipients.csv").open(encoding="utf-8-sig", newline="") as file:
            pages = [int(row["pages"] or 0) for row in csv.DictReader(file)]
        require_equal(sum(map(bool, pages)), self.size)
        volumes = sum(each.stat().st_size for each in output.glob("*.pdf"))
        return {"pages": sum(pages), "pdf": volumes}
