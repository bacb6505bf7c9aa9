import pytest
from django.core.management import CommandError


@pytest.mark.packaging
def test_the_benchmark_checks_its_totals_and_leaves_nothing_behind(stack):
    def databases():
        return stack.sql("SELECT datname FROM pg_database")

    before = databases()
    printed = stack.manage(
        "benchmark", "--sizes", 300, "--work", "month", "half-hours", "letters"
    ).stdout
    assert "| A run: read, price, store | COPY | 2.5× |" in printed
    assert "| Billing them on a market plan |" in printed
    assert "| PDF volumes |" in printed
    assert "PySAM's" in printed
    assert databases() == before
    assert stack.sql("SELECT count(*) FROM customers_contract") == [(0,)]


def test_the_benchmark_says_what_it_needs(command):
    with pytest.raises(CommandError, match="Set DATABASE_URL"):
        command("benchmark")
