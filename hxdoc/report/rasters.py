"""Raster pictures in the form that PDF/A with an sRGB output intent allows."""

import contextlib
import io

import pikepdf
from PIL import Image, ImageCms, ImageOps


def as_srgb(content: bytes) -> bytes:
    """A CMYK or 16-bit grey picture as an 8-bit PNG. Anything else comes back as it is."""
    try:
        image = Image.open(io.BytesIO(content))
    except OSError:
        return content
    with image:
        if image.mode == "CMYK":
            converted = _from_inks(ImageOps.exif_transpose(image))
        elif image.mode.startswith("I"):
            converted = _from_deep_grey(ImageOps.exif_transpose(image))
        else:
            return content
    output = io.BytesIO()
    converted.info.clear()
    converted.save(output, "PNG")
    return output.getvalue()


def _from_inks(image: Image.Image) -> Image.Image:
    if profile := image.info.get("icc_profile"):
        with contextlib.suppress(ImageCms.PyCMSError):  # a damaged profile is as good as none
            srgb = ImageCms.createProfile("sRGB")
            if rgb := ImageCms.profileToProfile(image, io.BytesIO(profile), srgb, outputMode="RGB"):
                return rgb
    return image.convert("RGB")


def _from_deep_grey(image: Image.Image) -> Image.Image:
    """Pillow's own conversion would turn all levels above 255 white."""
    import numpy as np

    levels = np.asarray(image)
    grey = Image.fromarray((levels >> 8).astype(np.uint8))
    if (clear := image.info.get("transparency")) is not None:
        grey.putalpha(Image.fromarray(levels != clear))
    return grey


def images_of(pdf: pikepdf.Pdf) -> list[pikepdf.Stream]:
    """All its images, masks included."""
    streams = (each for each in pdf.objects if isinstance(each, pikepdf.Stream))
    return [each for each in streams if each.get("/Subtype") == pikepdf.Name.Image]


def stop_interpolation(pdf: pikepdf.Pdf) -> None:
    """WeasyPrint asks viewers to smooth every image, which PDF/A forbids."""
    for image in images_of(pdf):
        if "/Interpolate" in image:
            del image["/Interpolate"]
