import os
import re
import sys
import traceback

from . import run


def describe(error):
    """The cause first, then the traceback."""
    frames = [frame for frame in traceback.format_tb(error[2]) if "/unittest/" not in frame]
    return "".join(traceback.format_exception_only(*error[:2]) + frames[-5:])


def file_of_module(name):
    """Also of one that failed to import. Empty when it cannot be found."""
    loaded = getattr(sys.modules.get(name), "__file__", None)
    stems = [os.path.join(folder, *name.split(".")) for folder in sys.path]
    paths = [loaded] if loaded else [stem + end for stem in stems for end in (".py", "")]
    return next((os.path.abspath(path) for path in paths if os.path.exists(path)), "")


def is_placeholder(test):
    """unittest stands one in for a module that did not load, and for a failed `setUpClass`."""
    return type(test).__module__ in ("unittest.loader", "unittest.suite")


def file_of(test):
    if hasattr(test, "_dt_test"):
        return test._dt_test.filename or ""
    if not is_placeholder(test):
        return file_of_module(type(test).__module__)
    name = getattr(test, "_testMethodName", None) or re.sub(r".*\((.*)\)", r"\1", test.id())
    return file_of_module(name) or file_of_module(name.rpartition(".")[0] or name)


def record(test, outcome, error=None, kind=None):
    message = error and describe(error)
    parent = getattr(test, "test_case", test)
    if is_placeholder(parent):
        if error:
            run.record(path=file_of(parent), message=message)
        return
    prefix = type(parent).__module__ + "."
    name = parent.id()
    titles = name[len(prefix) :].split(".", 1) if name.startswith(prefix) else [name]
    if parent is not test:
        titles.append(run.steady(test._subDescription()))
    run.record(file=file_of(parent), titles=titles, outcome=outcome, message=message, kind=kind, mayBeParent=True)


def record_subtest(test, subtest, error):
    is_assertion = error and issubclass(error[0], test.failureException)
    record(subtest, "failed" if error else "passed", error, "assertion" if is_assertion else None)


LISTENERS = {
    "addSuccess": lambda test: record(test, "passed"),
    "addFailure": lambda test, error: record(test, "failed", error, "assertion"),
    "addError": lambda test, error: record(test, "failed", error),
    "addSkip": lambda test, reason: record(test, "skipped"),
    "addExpectedFailure": lambda test, error: record(test, "skipped"),
    "addUnexpectedSuccess": lambda test: record(test, "failed", kind="assertion"),
    "addSubTest": record_subtest,
}


def listened_to(result):
    def listen(name, listener):
        method = getattr(result, name)

        def both(*args):
            listener(*args)
            return method(*args)

        setattr(result, name, both)

    for name, listener in LISTENERS.items():
        listen(name, listener)
    return result


def narrow(suite):
    """Only takes away from what unittest has selected."""
    for each in suite._tests:
        if hasattr(each, "_tests"):
            narrow(each)

    def is_kept(test):
        file = "" if hasattr(test, "_tests") else file_of(test)
        return not os.path.isfile(file) or run.is_wanted(file)

    suite._tests = list(filter(is_kept, suite._tests))


def patch(unittest):
    run_tests = unittest.TextTestRunner.run
    create_tests = unittest.TestProgram.createTests
    running = []

    def run_with_reporter(runner, suite):
        # A test may run a suite of its own.
        if running or not run.claim("unittest"):
            return run_tests(runner, suite)
        if run.is_narrowed() and hasattr(suite, "_tests"):
            narrow(suite)
        make_result = runner._makeResult
        runner._makeResult = lambda: listened_to(make_result())
        runner.failfast = False
        running.append(runner)
        try:
            result = run_tests(runner, suite)
        finally:
            running.clear()
            del runner._makeResult
        if run.is_narrowed():
            # Since Python 3.12, a run of no test fails.
            result.testsRun = result.testsRun or 1
        return result

    def create_or_report(program, *args, **named):
        is_ours = not running and run.claim("unittest")
        try:
            return create_tests(program, *args, **named)
        except Exception:
            if is_ours:
                run.record(path="", message=describe(sys.exc_info()))
            raise

    unittest.TextTestRunner.run = run_with_reporter
    unittest.TestProgram.createTests = create_or_report
