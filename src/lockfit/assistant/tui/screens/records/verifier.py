"""Writing the web page with which customers check QR codes."""

from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.screens.saved_file import SavedFile
from lockfit.assistant.use_cases.documents.verifier import FILE_NAME, site_verifier, write_verifier
from lockfit.procedures.messages import Text


async def save_verifier(page: Page) -> None:
    verifier = await page.in_background(site_verifier)
    path = write_verifier(verifier, page.workspace.folder.documents / FILE_NAME)
    made = Text("verifier.made", organisation=verifier.organisation, code=verifier.root_code)
    await page.open(SavedFile(Text("ui.site.verifier"), path, made, *verifier.facts, Text("verifier.hand_out")))
