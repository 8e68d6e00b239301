import hashlib
import os
import subprocess
import sys
from dataclasses import replace

import pytest

from tablegen.errors import InputError
from tablegen.model import Column, Items, Paragraph, Table
from tablegen.render import FORMATS, write
from tests.render import samples

ANOTHER_BUILD = """
import hashlib, time
clock = time.time
time.time = lambda: clock() + 10**7
from tablegen.render import FORMATS, write
from tests.render import samples
for format in FORMATS:
    print(hashlib.sha256(b"".join(write(samples.handbook(), format).values())).hexdigest())
"""


def python(code, **environment):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, env=os.environ | environment)
    assert done.returncode == 0, done.stderr
    return done


def test_another_process_on_another_day_writes_the_same_bytes(pytestconfig, handbook_pdf):
    files = [[handbook_pdf] if format == "pdf" else write(samples.handbook(), format).values() for format in FORMATS]
    other = python(ANOTHER_BUILD, PYTHONHASHSEED="7", TZ="Asia/Tokyo", PYTHONPATH=str(pytestconfig.rootpath))
    assert other.stdout.split() == [hashlib.sha256(b"".join(contents)).hexdigest() for contents in files]
    assert other.stderr == ""


def test_text_and_markdown_load_nothing_heavy():
    loaded = python("import sys, tablegen.render.text, tablegen.render.markdown; print(*sys.modules)").stdout.split()
    assert not {"jinja2", "matplotlib", "fontTools", "weasyprint"} & set(loaded)


@pytest.mark.parametrize("format", FORMATS)
def test_empty_parts_and_control_codes_are_no_obstacle(format):
    bare = Table("t", "", "", (Column("n"),), (), 0)
    document = samples.awkward("one\x07two\nthree")
    files = write(replace(document, blocks=(*document.blocks, bare, Items(()), Paragraph(""))), format)
    assert files and all(files.values())


def test_an_unknown_format_names_the_nearest():
    with pytest.raises(InputError, match="Did you mean 'docx'"):
        write(samples.document(), "doc")
