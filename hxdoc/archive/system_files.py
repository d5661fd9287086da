"""What file managers and file servers leave in any folder that somebody opens."""

import re
from pathlib import Path

_FILES = re.compile(
    r"\.DS_Store|\._.+|\.localized|Icon\r|\.VolumeIcon\.icns|\.apdisk"  # macOS
    r"|Thumbs\.db(:encryptable)?|ehthumbs(_vista)?\.db|desktop\.ini"  # Windows
    r"|\.directory",  # KDE
    re.IGNORECASE,
)
_FOLDERS = re.compile(
    r"\.Spotlight-V100|\.fseventsd|\.Trashes|\.TemporaryItems|\.DocumentRevisions-V100"  # macOS
    r"|\$RECYCLE\.BIN|System Volume Information"  # Windows
    r"|lost\+found|\.Trash-\d+|\.AppleDouble|@eaDir|\.@__thumb",  # Linux and file servers
    re.IGNORECASE,
)


def is_system_file(path: Path) -> bool:
    """Whether the system put it there. A PDF under such a name is not the system's."""
    if path.is_symlink():
        return False
    if path.is_dir():
        return bool(_FOLDERS.fullmatch(path.name))
    if not (path.is_file() and _FILES.fullmatch(path.name)):
        return False
    try:
        with path.open("rb") as file:
            return b"%PDF-" not in file.read(1024)
    except OSError:
        return True  # on a shared drive it may be another user's, or held open by Explorer
