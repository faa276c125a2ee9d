"""This process's part in the run: its settings, and the file that its records go to."""

import os

LONGEST_MESSAGE = 6000

folder = os.environ.get("WORKFLOW_CHECK_FOLDER", "")
settings = {}
owner = None
descriptor = None
# Taken now, as tests replace it with a mock.
write = os.write


def is_active():
    return bool(folder) and os.path.isdir(folder)


def claim(runner):
    """Makes this process the runner's, unless it is another's.

    What the tests start from here on gets the user's own environment, and reports nothing.
    """
    global owner, descriptor
    if owner or not is_active():
        return owner == runner
    import json
    import time

    owner = runner
    with open(os.path.join(folder, "settings.json"), encoding="utf-8") as file:
        settings.update(json.load(file))
    name = "%d-%d.jsonl" % (time.time() * 1000, os.getpid())
    descriptor = os.open(os.path.join(folder, "results", name), os.O_WRONLY | os.O_CREAT | os.O_APPEND)

    for variable, added in settings["added"].items():
        value = os.environ.pop(variable, "")
        if variable == "NODE_OPTIONS":
            rest = value.replace(added, "").strip()
        else:
            rest = os.pathsep.join(entry for entry in value.split(os.pathsep) if entry != added)
        if rest:
            os.environ[variable] = rest
    os.environ.pop("WORKFLOW_CHECK_FOLDER", None)
    return True


def is_narrowed():
    return "only" in settings


def is_wanted(file):
    return not is_narrowed() or os.path.realpath(str(file)) in settings["only"]


def steady(title):
    """Without the addresses of objects, which differ from run to run."""
    import re

    return re.sub(r" at 0x[0-9a-fA-F]+", "", title)


def record(**fields):
    """Writes a record at once, so that a crash loses nothing. See `RunRecord` for its shape."""
    import json

    known = {name: value for name, value in fields.items() if value is not None}
    if "message" in known:
        known["message"] = known["message"][:LONGEST_MESSAGE]
    try:
        write(descriptor, (json.dumps(known) + "\n").encode())
    except OSError:
        pass  # A test closed every descriptor.
