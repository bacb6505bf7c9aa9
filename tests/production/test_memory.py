import gc

from billing.models import Bill
from billing.queries.versions import Version


def test_chunks_leave_no_bill_for_the_cycle_collector_which_a_worker_seldom_runs(office):
    office.customers("A", "B")
    gc.collect()
    gc.disable()
    try:
        office.bill_and_issue()
        office.lng_for_june(120_000)
        office.issue()
        left = sum(type(each) is Version for each in gc.get_objects())
    finally:
        gc.enable()
    assert Bill.objects.issued().count() == 4
    assert left == 0
