import os
import random
import zlib
from io import BytesIO

import pytest
from PIL import Image, ImageCms, ImageFile, PngImagePlugin

from lockfit.assistant.use_cases.photos.picture import is_kept_photo, photo_from
from lockfit.procedures.errors import LockfitError
from tests.photo_tools import opened, shot
from tests.refusals import error_of

ORIENTATION, MAKE, GPS = 0x0112, 0x010F, 0x8825
# Where the corner that is stored first belongs, and whether the sides change places (Exif 2.3, figure 12).
CORNERS = {1: (0, 0), 2: (1, 0), 3: (1, 1), 4: (0, 1), 5: (0, 0), 6: (1, 0), 7: (1, 1), 8: (0, 1)}


def kept(path):
    jpeg = photo_from(path)
    assert is_kept_photo(jpeg)
    return opened(jpeg)


def looks(pixel, colour):
    return pixel == pytest.approx(colour, abs=12)


@pytest.mark.parametrize("suffix", ["jpg", "png"])
@pytest.mark.parametrize("orientation", CORNERS)
def test_it_is_turned_upright(tmp_path, orientation, suffix):
    image, exif = Image.new("RGB", (80, 40), "white"), Image.Exif()
    image.paste("red", (0, 0, 20, 20))
    exif[ORIENTATION] = orientation
    image.save(path := tmp_path / f"a.{suffix}", exif=exif)
    upright, (right, bottom) = kept(path), CORNERS[orientation]
    assert upright.size == ((40, 80) if orientation > 4 else (80, 40))
    assert looks(upright.getpixel((-4 if right else 4, -4 if bottom else 4)), (255, 0, 0))


def test_nothing_but_the_pixels_is_kept(tmp_path):
    exif, notes = Image.Exif(), PngImagePlugin.PngInfo()
    exif[MAKE], exif[ORIENTATION] = "SECRET", 6
    exif.get_ifd(GPS).update({1: "N", 2: (31.0, 14.0, 0.0), 27: "SECRET"})
    notes.add_text("Comment", "SECRET")
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    jpeg = shot(tmp_path / "a.jpg", exif=exif, comment="SECRET", xmp=b"<x>SECRET</x>", icc_profile=profile)
    jpeg.write_bytes(jpeg.read_bytes() + b"SECRET film of a motion photo")
    for path in (jpeg, shot(tmp_path / "a.png", exif=exif, pnginfo=notes)):
        assert b"SECRET" in path.read_bytes() and b"SECRET" not in photo_from(path)
        assert [name for name, _ in kept(path).applist] == ["APP0"]


def test_it_is_scaled_down_but_never_up(tmp_path):
    sizes = {(4000, 3000): (1600, 1200), (900, 3200): (450, 1600), (64, 48): (64, 48), (9000, 1): (1600, 1)}
    assert {size: kept(shot(tmp_path / "a.jpg", size=size)).size for size in sizes} == sizes


def test_even_noise_stays_within_the_stated_size(tmp_path):
    noise = random.Random(1).randbytes(3 * 1600 * 1600).translate(bytes([0, 255] * 128))
    Image.frombytes("RGB", (1600, 1600), noise).save(path := tmp_path / "a.png", compress_level=0)
    assert len(photo_from(path)) <= 600_000


@pytest.mark.parametrize(
    ("mode", "value", "name", "colour"),
    [
        ("RGBA", (0, 0, 0, 0), "a.png", (255, 255, 255)),
        ("LA", (0, 128), "a.png", (127, 127, 127)),
        ("I;16", 32896, "a.png", (128, 128, 128)),
        ("1", 1, "a.png", (255, 255, 255)),
        ("P", (0, 0, 255), "a.png", (0, 0, 255)),
        ("L", 60, "a.jpg", (60, 60, 60)),
        ("CMYK", (255, 0, 0, 0), "a.jpg", (0, 255, 255)),
    ],
)
def test_each_kind_of_colour_looks_as_it_did(tmp_path, mode, value, name, colour):
    Image.new(mode, (32, 32), value).save(tmp_path / name)
    assert looks(kept(tmp_path / name).getpixel((9, 9)), colour)


def test_odd_files_that_are_photos_all_the_same(tmp_path):
    second = Image.new("RGB", (64, 48), "red")
    for path in (
        shot(tmp_path / "really-a-png.jpg", format="PNG"),
        shot(tmp_path / "converted.heic", format="JPEG"),
        shot(tmp_path / "two-frames.jpg", format="MPO", save_all=True, append_images=[second]),
        shot(tmp_path / "bad-exif.jpg", exif=b"Exif\0\0MM\0*\xff\xff\xff\xff", icc_profile=b"no profile"),
        shot(tmp_path / "progressive.jpg", progressive=True),
    ):
        assert looks(kept(path).getpixel((9, 9)), (0, 128, 128)), path.name


def claiming(tmp_path, suffix, width, height):
    """A small file whose header promises that many pixels."""
    content = bytearray(shot(path := tmp_path / f"bomb.{suffix}").read_bytes())
    if suffix == "png":
        content[16:24] = width.to_bytes(4) + height.to_bytes(4)
        content[29:33] = zlib.crc32(content[12:29]).to_bytes(4)
    else:
        at = content.index(b"\xff\xc0") + 5
        content[at : at + 4] = height.to_bytes(2) + width.to_bytes(2)
    path.write_bytes(content)
    return path


@pytest.mark.parametrize("suffix", ["jpg", "png"])
@pytest.mark.parametrize("size", [(10_000, 7001), (12_000, 9000), (65_000, 65_000)])
def test_too_many_pixels_are_refused_before_any_is_unpacked(tmp_path, monkeypatch, recwarn, suffix, size):
    path = claiming(tmp_path, suffix, *size)
    monkeypatch.setattr(ImageFile.ImageFile, "load", lambda _: pytest.fail("unpacked"))
    assert error_of(photo_from, path).key == "photo.too_many_pixels" and not recwarn.list


def test_what_is_no_usable_photo_is_refused_by_its_cause(tmp_path):
    jpeg, png = (shot(tmp_path / name, size=(400, 300)).read_bytes() for name in ("a.jpg", "a.png"))
    scans = shot(tmp_path / "b.jpg", progressive=True).read_bytes()
    causes = {
        b"": "photo.not_a_photo",
        b"%PDF-1.7": "photo.not_a_photo",
        b"\0\0\0\x18ftypmp42\0\0\0\0isommp42": "photo.not_a_photo",
        b"\0\0\0\x18ftypheic\0\0\0\0mif1heic": "photo.heic",
        b"\0\0\0\x18ftypmif1\0\0\0\0mif1heic": "photo.heic",
        jpeg[:-500]: "photo.damaged",
        png[:-500]: "photo.damaged",
        scans[:-2] + scans[scans.rindex(b"\xff\xda") : -2] * 2000 + scans[-2:]: "photo.damaged",
        scans[: len(scans) // 2]: "photo.damaged",
    }
    for content, cause in causes.items():
        (path := tmp_path / "IMG_1.jpg").write_bytes(content)
        assert error_of(photo_from, path).key == cause, content[:20]
    os.truncate(path, 50_000_001)
    assert error_of(photo_from, path).key == "error.too_large"
    assert error_of(photo_from, tmp_path / "none.jpg").key == "error.cannot_read"
    assert error_of(photo_from, tmp_path).key == "photo.not_a_photo"


@pytest.mark.parametrize("suffix", ["jpg", "png"])
def test_a_file_with_changed_bytes_is_taken_or_refused(tmp_path, suffix):
    exif, chance, refused = Image.Exif(), random.Random(2), 0
    exif[ORIENTATION] = 6
    sound = shot(path := tmp_path / f"a.{suffix}", exif=exif).read_bytes()
    for _ in range(150):
        content = bytearray(sound)
        content[chance.randrange(min(260, len(sound)))] = chance.randrange(256)
        path.write_bytes(content)
        try:
            kept(path)
        except LockfitError:
            refused += 1
    assert 0 < refused < 150


def test_only_what_lockfit_could_have_made_counts_as_kept(tmp_path):
    Image.new("CMYK", (8, 8)).save(cmyk := BytesIO(), "JPEG")
    good = photo_from(shot(tmp_path / "a.jpg", size=(400, 300)))
    others = [shot(tmp_path / "a.png").read_bytes(), shot(tmp_path / "b.jpg", size=(1601, 8)).read_bytes()]
    assert not any(map(is_kept_photo, [b"", cmyk.getvalue(), good[:-500], good + bytes(600_000), *others]))


@pytest.mark.parametrize("progressive", [False, True])
@pytest.mark.parametrize("trailer", [b"", b"maker\xff\xcd\x00\x09its own data"])
def test_a_jpeg_without_its_end_marker_is_the_same_picture(tmp_path, progressive, trailer):
    whole = shot(tmp_path / "a.jpg", size=(400, 300), progressive=progressive)
    (cut := tmp_path / "b.jpg").write_bytes(whole.read_bytes()[:-2] + trailer)
    assert photo_from(cut) == photo_from(whole)


def test_a_png_with_megabytes_of_metadata_is_the_same_picture(tmp_path):
    words, image = PngImagePlugin.PngInfo(), Image.linear_gradient("L")
    words.add_itxt("XML:com.adobe.xmp", "x" * 3_000_000, zip=True)
    image.save(plain := tmp_path / "a.png")
    image.save(laden := tmp_path / "b.png", pnginfo=words)
    assert photo_from(laden) == photo_from(plain)
