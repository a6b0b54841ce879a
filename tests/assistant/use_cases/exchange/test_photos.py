from lockfit.assistant.use_cases.audit.run import audit
from lockfit.assistant.use_cases.documents.issued import document_status
from lockfit.assistant.use_cases.exchange.importing import import_bundles
from lockfit.assistant.use_cases.exchange.sync import sync_with
from lockfit.assistant.use_cases.jobs.attaching import attach, withdraw
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.photos.stored import read_photo
from tests.assistant.use_cases.exchange.tools import carry, export, import_refusal, records, signed, swap
from tests.photo_tools import attached, pictures_in
from tests.workshop import finished, issue, start


def test_photos_travel_on_from_laptop_to_laptop(crew):
    one, two, three = crew
    job = finished(one)
    jpeg = read_photo(one.logbook, attached(job))
    withdraw(job, attached(job, "red").number, "wrong")
    carry(one, two)
    import_bundles(three, [export(two, since=two.clock.now().date())])
    assert records(one)["files"] == records(three)["files"] and audit(three).valid
    assert pictures_in(three.logbook.file(issue(Job(three, job.id), three.key).sha256)) == [jpeg]


def test_a_photo_from_elsewhere_outdates_the_certificate_here(crew):
    one, two, _ = crew
    document = issue(job := finished(one), one.key)
    carry(one, two)
    attached(Job(two, job.id))
    swap(one, two)
    assert document_status(one, document) == "outdated"


def test_a_practice_jobs_photo_stays_at_home(crew):
    one, two, _ = crew
    attached(start(one, mode="practice"))
    carry(one, two)
    assert not records(two)["files"]


def test_a_job_without_its_photo_or_with_some_other_file_is_refused(crew):
    one, two, _ = crew
    attached(job := start(one))
    assert import_refusal(two, signed(one, job.state.entries)) == "photo.not_in_bundle"
    attach(other := start(one, joint={"machine": "Pump"}), b"MZ no picture")
    assert import_refusal(two, signed(one, other.state.entries, [b"MZ no picture"])) == "photo.not_in_bundle"


def test_photos_travel_through_the_server(crew, url):
    one, two, _ = crew
    job = start(one)
    for colour in ("red", "green"):
        attached(job, colour)
        for laptop in (one, two, one):
            sync_with(laptop, laptop.key, url)
    assert records(one) == records(two) and len(records(two)["files"]) == 2
