import os
import re
import shutil
import subprocess
from datetime import UTC, datetime

import pytest
from PIL import ImageChops

from lockfit.procedures.errors import LockfitError
from lockfit.reports.signing.authority import create_root, create_signer
from lockfit.reports.signing.pdf import countersign_pdf, sign_pdf
from lockfit.reports.verify import verify_pdf
from tests.pdf_tools import attachments, render, squeezed
from tests.signing_tools import FITTER, INSPECTOR, NOW, ROOT, TRUST, plain_pdf, record, signed


def test_the_record_is_attached_and_only_a_countersignature_marks_the_page():
    pdf, plain = countersign_pdf(signed(), INSPECTOR, NOW), render(plain_pdf(), dpi=72)
    assert attachments(pdf) == {"record.json": record()}
    assert render(signed(), dpi=72).tobytes() == plain.tobytes()
    _, top, _, bottom = ImageChops.difference(render(pdf, dpi=72), plain).getbbox()
    assert 16 <= top < bottom <= 33


@pytest.mark.skipif(os.environ.get("CI") != "true" and not shutil.which("pdftotext"), reason="needs poppler")
@pytest.mark.parametrize("name", ["李检验", "长" * 200], ids=["short", "long"])
def test_the_mark_names_the_inspector_and_the_time_in_the_documents_language(name):
    pdf = countersign_pdf(signed(lang="zh"), create_signer(name, ROOT, NOW), NOW)
    text = subprocess.run(["pdftotext", "-raw", "-", "-"], input=pdf, capture_output=True, check=True).stdout.decode()
    assert f"已复核签名（检验员）·{name}·2018-03-0109:30UTC+00:00" in squeezed(text)


@pytest.mark.parametrize("name", ["A", "长" * 200], ids=["short", "long"])
def test_a_signature_has_room_enough_and_little_more_whatever_the_names(name):
    key = create_signer(name, create_root(name, NOW), NOW)
    room = re.search(rb"/Contents <([0-9A-F]+)>", sign_pdf(plain_pdf(), record(), key, NOW))[1]
    assert 100 <= (len(room) - len(room.rstrip(b"0"))) // 2 <= 250


async def test_signing_and_verifying_work_inside_an_event_loop():
    assert verify_pdf(countersign_pdf(signed(), INSPECTOR, NOW), TRUST).valid


@pytest.mark.parametrize(
    ("record_json", "key"),
    [
        (b"[]", "verify.record_unreadable"),
        (b"\xff{", "verify.record_unreadable"),
        (record(format=2), "verify.newer_format"),
        (record(signatures=[]), "verify.record_fields"),
        (record(mode="sample"), "verify.record_fields"),
        (record(number=None), "verify.record_fields"),
    ],
    ids=range(6),
)
def test_a_record_that_could_not_verify_is_not_signed(record_json, key):
    with pytest.raises(LockfitError) as caught:
        sign_pdf(plain_pdf(), record_json, FITTER, NOW)
    assert caught.value.key == key


def test_only_someone_else_countersigns_an_intact_file_and_only_once():
    pdf = signed()
    for file, key, cause in [
        (pdf, FITTER, "verify.same_person"),
        (pdf, create_signer(FITTER.name.upper(), ROOT, NOW), "verify.same_person"),
        (pdf + b"\n", INSPECTOR, "verify.extended"),
        (plain_pdf(), INSPECTOR, "verify.unsigned"),
        (countersign_pdf(pdf, INSPECTOR, NOW), INSPECTOR, "verify.already_countersigned"),
    ]:
        with pytest.raises(LockfitError) as caught:
            countersign_pdf(file, key, NOW)
        assert caught.value.key == cause


@pytest.mark.skipif(
    os.environ.get("CI") != "true" and not (shutil.which("pdfsig") and shutil.which("certutil")),
    reason="needs poppler's pdfsig and NSS's certutil",
)
def test_poppler_accepts_both_signatures_and_notices_a_change(tmp_path):
    def run(*command):
        return subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", check=True).stdout

    def pdfsig(data):
        (tmp_path / "file.pdf").write_bytes(data)
        return run("pdfsig", "-nssdir", "sql:.", "file.pdf")

    # pdfsig judges certificates by the real clock.
    now = datetime.now(UTC)
    root = create_root("示例机械厂", now)
    pdf = countersign_pdf(
        signed(create_signer("王喆", root, now), now), create_signer("Sample Inspector", root, now), now
    )
    (tmp_path / "root.pem").write_bytes(root.certificate_pem)
    run("certutil", "-N", "-d", "sql:.", "--empty-password")
    run("certutil", "-A", "-d", "sql:.", "-n", "root", "-t", "CT,C,C", "-i", "root.pem")
    report = pdfsig(pdf)
    for line in ("Signature is Valid.", "Certificate is Trusted.", "ETSI.CAdES.detached"):
        assert report.count(line) == 2, report
    assert "Common Name: 王喆" in report
    assert "- Total document signed" in report
    assert "Signature is Valid." not in pdfsig(pdf.replace(b"A1-0001", b"A1-0002"))
