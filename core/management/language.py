"""The language of the terminal. The list of commands needs it before Django is set up."""

import os


def terminal_language() -> str:
    names = ("FAIRFLOAT_LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
    setting = next((os.environ[name] for name in names if os.environ.get(name)), "")
    return "ru" if setting.startswith("ru") else "en"
