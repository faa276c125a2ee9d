"""Loaded into every Python process of a check. It waits for a test runner to be imported."""

import os
import sys

HERE = os.path.dirname(os.path.abspath(__file__))

# The module of a runner, and ours that has a `patch` for it.
RUNNERS = {"_pytest.config": "pytest_runner", "unittest": "unittest_runner"}


class AfterImport:
    def find_spec(self, name, path=None, target=None):
        if name not in RUNNERS:
            return None
        import importlib.util

        # Taken out meanwhile, so that the other finders answer.
        ours = RUNNERS.pop(name)
        try:
            spec = importlib.util.find_spec(name)
        finally:
            RUNNERS[name] = ours
        if spec is None or not hasattr(spec.loader, "exec_module"):
            return spec
        execute = spec.loader.exec_module

        def execute_and_patch(module):
            execute(module)
            if module.__name__ == name:
                importlib.import_module("workflow_reporters." + ours).patch(module)

        spec.loader.exec_module = execute_and_patch
        return spec


def import_from_copy(project, copy):
    """An editable install leads to the project's own files, wherever its environment lies."""

    def moved(path):
        twin = copy + path[len(project) :]
        is_inside = (path + os.sep).startswith(project + os.sep)
        return twin if is_inside and "site-packages" not in path else path

    sys.path[:] = [moved(entry) for entry in sys.path]
    for name, module in list(sys.modules.items()):
        mapping = getattr(module, "MAPPING", {}) if name.startswith("__editable__") else {}
        mapping.update({package: moved(path) for package, path in mapping.items()})


def hand_over():
    """Runs the sitecustomize that this one hides."""
    sys.path[:] = [entry for entry in sys.path if os.path.abspath(entry) != HERE]
    ours = sys.modules.pop("sitecustomize")
    try:
        import sitecustomize  # noqa: F401
    except ImportError as error:
        sys.modules["sitecustomize"] = ours
        if getattr(error, "name", "sitecustomize") != "sitecustomize":
            raise


if "WORKFLOW_COPY_OF" in os.environ:
    import_from_copy(os.environ["WORKFLOW_COPY_OF"], os.environ["WORKFLOW_COPY"])
if sys.version_info >= (3, 6):
    from workflow_reporters import run

    if run.is_active():
        sys.meta_path.insert(0, AfterImport())
hand_over()
