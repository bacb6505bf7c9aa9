"""What each kind of run does. `operations.chunks` drives them, one transaction a call."""

from collections.abc import Mapping

from ..models import Kind
from .base import Job
from .billing import Billing, Recalculation
from .issuing import Issuing
from .simulation import Simulation
from .survey import Surveying

JOBS: Mapping[str, type[Job]] = {
    Kind.BILLING: Billing,
    Kind.RECALCULATION: Recalculation,
    Kind.ISSUING: Issuing,
    Kind.SIMULATION: Simulation,
    Kind.SURVEY: Surveying,
}
