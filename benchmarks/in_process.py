"""Warm figures inside one process: a certificate, and a selection."""

import time
from collections.abc import Callable, Iterator
from io import BytesIO
from pathlib import Path
from statistics import median

from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import signers
from qrcode import QRCode
from reportlab.pdfgen.canvas import Canvas

from benchmarks.made_up_site import new_site
from benchmarks.processes import Figure
from lockfit import select
from lockfit.assistant.use_cases.keys.identity import key_file
from tests.pdf_tools import decode_qr
from tests.workshop import CATALOGUE, PASSPHRASE, issue, run_to, start

ROUNDS = 21


def milliseconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return (time.perf_counter() - began) * 1000


def certificate(folder: Path) -> Iterator[Figure]:
    workspace, key = new_site(folder)
    with workspace:
        warm, *jobs = [run_to(start(workspace), screw_by_screw=True) for _ in range(ROUNDS + 1)]
        pdf = workspace.logbook.file(issue(warm, key, lang="both").sha256)
        signer = signers.SimpleSigner.load_pkcs12(
            key_file(workspace.folder, key.fingerprint), passphrase=PASSPHRASE.encode()
        )
        qr_text, ours, theirs = decode_qr(pdf), [], []
        for job in jobs:
            ours.append(milliseconds(lambda job=job: issue(job, key, lang="both")))
            theirs.append(milliseconds(lambda: _bare_page(qr_text, signer)))
    took, base = median(ours), median(theirs)
    baseline = f"bare page with a QR, signed, {base:.0f} ms"
    yield Figure(
        "Build, sign and log a certificate", f"{took:.0f} ms, {took / base:.2f} ×", baseline, "≤ 3 ×", took <= 3 * base
    )
    yield Figure("Its size, in both languages", f"{len(pdf) / 1000:.0f} kB", "", "≤ 200 kB", len(pdf) <= 200_000)


def selection(_: Path) -> Iterator[Figure]:
    shafts = sorted({part.shaft for part in CATALOGUE.parts()})
    times = [
        median(milliseconds(lambda d=d: select(d, torque=d**3 / 1e5, axial=d / 10)) for _ in range(5)) for d in shafts
    ]
    yield Figure(
        "Selection over the catalogue, slowest shaft size", f"{max(times):.1f} ms", "", "< 20 ms", max(times) < 20
    )


def _bare_page(qr_text: str, signer: signers.SimpleSigner) -> None:
    code, page = QRCode(), BytesIO()
    code.add_data(qr_text)
    canvas = Canvas(page)
    canvas.drawString(72, 760, "Certificate")
    for y, row in enumerate(code.get_matrix()):
        for x in (x for x, dark in enumerate(row) if dark):
            canvas.rect(400 + 1.5 * x, 760 - 1.5 * y, 1.5, 1.5, stroke=0, fill=1)
    canvas.save()
    signers.sign_pdf(IncrementalPdfFileWriter(page), signers.PdfSignatureMetadata(field_name="Signature"), signer)
