import subprocess

import pytest

from tablegen.render import write
from tests.render import samples


@pytest.fixture(scope="session")
def handbook_pdf():
    return write(samples.handbook(), "pdf")[".pdf"]


@pytest.fixture(scope="session")
def japanese_pdf():
    return write(samples.japanese(), "pdf")[".pdf"]


@pytest.fixture
def run(program, tmp_path):
    """Runs an outside program in the test's folder, and gives what it printed."""

    def run(name, *arguments):
        done = subprocess.run([program(name), *arguments], cwd=tmp_path, capture_output=True, timeout=180)
        printed = done.stdout.decode(errors="replace")
        assert done.returncode == 0, printed[-2000:] + done.stderr.decode(errors="replace")
        return printed

    return run


@pytest.fixture
def save(tmp_path):
    """Writes a document into the test's folder, and gives the main file."""

    def save(document, format, stem="sample"):
        for ending, content in write(document, format, stem).items():
            (tmp_path / f"{stem}{ending}").write_bytes(content)
        return tmp_path / f"{stem}.{format}"

    return save
