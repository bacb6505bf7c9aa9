import pytest

PATIENCE = 900  # seconds, only to end a hang: each kind of work migrates a database of its own


@pytest.mark.packaging
def test_the_benchmark_checks_its_totals_and_leaves_nothing_behind(stack):
    def databases():
        return stack.sql("SELECT datname FROM pg_database")

    before, stack.patience = databases(), PATIENCE
    printed = stack.manage(
        "benchmark", "--sizes", 300, "--work", "month", "half-hours", "letters"
    ).stdout
    assert "| A run: read, price, store | COPY | 2.5× |" in printed
    assert "| Billing them on a market plan |" in printed
    assert "| PDF volumes |" in printed
    assert "PySAM's" in printed
    assert databases() == before
    assert stack.sql("SELECT count(*) FROM customers_contract") == [(0,)]


@pytest.mark.packaging
def test_the_benchmark_starts_servers_if_none_are_named(local_stack):
    local_stack.patience = PATIENCE
    printed = local_stack.manage("benchmark", "--sizes", 100, "--work", "year").stdout
    assert "| A run with twelve months stored | the first | 1.3× |" in printed
