"""What each kind of run does. `operations.chunks` drives them, one transaction a call."""

from ..models import Kind
from .base import Job
from .billing import Billing, Recalculation
from .issuing import Issuing
from .moving import Moving, PreviewingMove, UndoingMove
from .simulation import Simulation
from .survey import Surveying

# An app above this one adds its own.
JOBS: dict[str, type[Job]] = {
    Kind.BILLING: Billing,
    Kind.RECALCULATION: Recalculation,
    Kind.ISSUING: Issuing,
    Kind.SIMULATION: Simulation,
    Kind.SURVEY: Surveying,
    Kind.MOVE_PREVIEW: PreviewingMove,
    Kind.MOVE: Moving,
    Kind.UNDOING: UndoingMove,
}
