"""Users, tokens, jobs, loads, attachments, saved layouts, and the abstract models of audited records."""

from core.models.attachment import Attachment
from core.models.audited import Audited, Loaded
from core.models.coded import Coded
from core.models.granted import Granted
from core.models.heartbeat import Heartbeat, Turn
from core.models.installation import Business, Edition, Installation
from core.models.job import Job, Retry
from core.models.layout import SavedLayout
from core.models.load import Load
from core.models.named import Named
from core.models.prepared_report import PreparedReport
from core.models.recovery import Authenticator, RecoveryCode
from core.models.shared_part import SharedPart
from core.models.token import Token
from core.models.upload import Upload
from core.models.user import User

__all__ = [
    "Attachment",
    "Audited",
    "Authenticator",
    "Business",
    "Coded",
    "Edition",
    "Granted",
    "Heartbeat",
    "Installation",
    "Job",
    "Load",
    "Loaded",
    "Named",
    "PreparedReport",
    "RecoveryCode",
    "Retry",
    "SavedLayout",
    "SharedPart",
    "Token",
    "Turn",
    "Upload",
    "User",
]
