import io
from xml.etree import ElementTree

import pikepdf

from hxdoc.report.document import Report
from hxdoc.report.pdf import as_pdf
from tests.support import SHEET, shipped


def test_control_characters_print_as_spaces_and_leave_the_metadata_readable(caplog):
    record = shipped(SHEET, r'document.title="a\u000bb\fc\u001fd\u0085e\ufff9f\\f"')
    with pikepdf.open(io.BytesIO(as_pdf(Report(record), b""))) as pdf:
        assert r"a b c d e f\f" in ElementTree.fromstring(pdf.Root.Metadata.read_bytes()).itertext()
        assert pdf.attachments["record.json"].get_file().read_bytes() == record.to_json().encode()
    assert ".notdef" not in caplog.text
