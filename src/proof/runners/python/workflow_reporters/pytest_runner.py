import os
import re

from . import run

NO_TESTS_COLLECTED = 5


def message_of(report):
    """The cause first, then the traceback."""
    crash = getattr(report.longrepr, "reprcrash", None)
    return "\n\n".join(filter(None, [crash and crash.message, str(report.longrepr)[-2000:]]))


def kind_of(message):
    if re.match(r"Failed: Timeout", message):
        return "timeout"
    return "assertion" if re.match(r"Failed: |\[XPASS", message) else None


def titles_of(report):
    name, bracket, parameters = report.nodeid.partition("::")[2].partition("[")
    titles = name.split("::")
    titles[-1] = titles[-1] + bracket + parameters or os.path.basename(report.nodeid)
    context = getattr(report, "context", None)
    if hasattr(context, "kwargs"):
        words = ["[%s]" % context.msg] if context.msg else []
        values = ", ".join("%s=%s" % pair for pair in context.kwargs.items())
        # xdist quotes each value once more.
        values = re.sub(r"""['"\\]""", "", values)
        titles.append(" ".join(words + (["(%s)" % values] if values else [])) or "(subtest)")
    return [run.steady(title) for title in titles]


class Reporter:
    def __init__(self):
        self.files = {}
        self.failed = set()

    def pytest_configure(self, config):
        self.root = str(getattr(config, "rootpath", None) or config.rootdir)
        config.option.maxfail = 0
        config.option.continue_on_collection_errors = True

    def pytest_itemcollected(self, item):
        self.files[item.nodeid] = str(getattr(item, "path", None) or item.fspath)

    def file_of(self, nodeid):
        return self.files.get(nodeid) or os.path.join(self.root, nodeid.partition("::")[0])

    def pytest_collectreport(self, report):
        if report.failed:
            run.record(key=report.nodeid, path=self.file_of(report.nodeid), message=message_of(report))

    def pytest_runtest_logreport(self, report):
        titles = titles_of(report)
        key = repr((report.nodeid, titles))
        if report.when == "setup":
            self.failed.discard(key)  # It is being tried again.
        if report.outcome == "rerun" or key in self.failed or (report.passed and report.when != "call"):
            return
        if report.failed:
            self.failed.add(key)
        message = message_of(report) if report.failed else None
        line = report.location[1]
        run.record(
            key=key,
            file=self.file_of(report.nodeid),
            titles=titles,
            line=None if line is None else line + 1,
            outcome="skipped" if hasattr(report, "wasxfail") and not report.failed else report.outcome,
            message=message,
            kind=message and kind_of(message),
            mayBeParent=True,
        )


def narrowing():
    """A plugin that only takes away from what pytest has selected."""
    import pytest

    def is_ignored(path):
        is_module = path.endswith(".py") and os.path.basename(path) != "__init__.py"
        return True if is_module and not run.is_wanted(path) else None

    class Narrowing:
        @pytest.hookimpl(hookwrapper=True)
        def pytest_cmdline_main(self, config):
            # The workers of xdist would collect everything.
            if getattr(config.option, "numprocesses", None):
                config.option.numprocesses = 0
            # A part of the suite would miss the coverage threshold of the whole.
            coverage = config.pluginmanager.get_plugin("_cov")
            if coverage:
                coverage.options.cov_fail_under = 0
            yield

        if int(pytest.__version__.split(".")[0]) >= 7:

            def pytest_ignore_collect(self, collection_path):
                return is_ignored(str(collection_path))

        def pytest_collection_modifyitems(self, items):
            items[:] = [item for item in items if run.is_wanted(getattr(item, "path", None) or item.fspath)]

        def pytest_sessionfinish(self, session):
            if session.exitstatus == NO_TESTS_COLLECTED:
                session.exitstatus = 0

    return Narrowing()


def patch(module):
    prepare = module._prepareconfig
    sessions = []

    def prepare_with_reporter(args=None, plugins=None, *rest, **named):
        # A test may run a pytest of its own.
        if sessions or not run.claim("pytest"):
            return prepare(args, plugins, *rest, **named)
        ours = [Reporter()] + ([narrowing()] if run.is_narrowed() else [])
        sessions.append(ours)
        try:
            config = prepare(args, list(plugins or []) + ours, *rest, **named)
        except module.ConftestImportFailure as error:
            run.record(path=os.path.dirname(str(error.path)), message=str(error))
            raise
        config.add_cleanup(sessions.clear)
        return config

    module._prepareconfig = prepare_with_reporter
