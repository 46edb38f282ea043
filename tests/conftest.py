import io
import sys
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from s1717 import cli

pytest.register_assert_rewrite("tests.helpers")
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """Every test runs in an empty folder, and a fault of ours shows as itself."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("S1717_TRACEBACK", "1")
    monkeypatch.delenv("FORCE_COLOR", raising=False)


@pytest.fixture
def run(monkeypatch, capsysbinary):
    """Run the command line in this process."""

    def run(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "argv", ["s1717", *map(str, arguments)])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        code = cli.run()
        raw, err = capsysbinary.readouterr()
        out, err = raw.decode(errors="replace"), err.decode()
        return SimpleNamespace(code=code, raw=raw, out=out, err=err, text=out + err)

    return run


@pytest.fixture
def save(tmp_path):
    def save(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save
