from django.db import models

from foundation.fields import DayField, MonthField


class GridPeriod(models.Model):
    """Which of a grid operator's files last gave these days of a supply point.

    It tells a revision from an older file that comes late. The use itself is in the readings.
    """

    supply_point = models.CharField(max_length=22)
    month = MonthField()  # the grid operator's, which need not be the billing month
    start_date = DayField()
    end_date = DayField()
    revision = models.CharField(max_length=100)  # sorts in order of issue; empty if unknown
    file_name = models.CharField(max_length=255)

    class Meta:
        default_permissions = ()
        indexes = [models.Index(fields=("supply_point", "end_date"), name="grid_periods_by_point")]

    def __str__(self) -> str:
        return f"{self.supply_point} {self.start_date} – {self.end_date}"
