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


if sys.version_info >= (3, 6):
    from workflow_reporters import run

    if run.is_active():
        sys.meta_path.insert(0, AfterImport())
hand_over()
