from core.admin import Button
from core.admin.uploads import upload_button
from core.importers import uploads
from core.models import User


def upload_buttons(actor: User) -> list[Button]:
    return [upload_button()] if uploads.may_upload(actor) else []
