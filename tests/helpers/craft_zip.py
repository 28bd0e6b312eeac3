"""Changes a ZIP archive in ways that zip(1) refuses to: craft_zip.py ARCHIVE VERB ARGUMENT..."""

import copy
import pathlib
import struct
import sys
import warnings
import zipfile

CENTRAL_HEADER_SIZE = 46


def add(path: str, name: str, content: str = "added") -> None:
    with warnings.catch_warnings(), zipfile.ZipFile(path, "a") as archive:
        warnings.simplefilter("ignore")  # a repeated name is wanted
        archive.writestr(name, "" if name.endswith("/") else content)


def link(path: str, name: str, target: str) -> None:
    entry = zipfile.ZipInfo(name)
    entry.external_attr = 0o120777 << 16
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr(entry, target)


def zeros(path: str, name: str, mebibytes: str) -> None:
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive, archive.open(name, "w") as entry:
        for _ in range(int(mebibytes)):
            entry.write(bytes(1 << 20))


def many(path: str, count: str) -> None:
    with zipfile.ZipFile(path, "a") as archive:
        for number in range(int(count)):
            archive.writestr(f"many/{number}.pdf", "")


def share(path: str, name: str, count: str) -> None:
    """Lists the data of an entry again, under other names and as if it unpacked to nothing."""
    with zipfile.ZipFile(path, "a") as archive:
        for number in range(int(count)):
            entry = copy.copy(archive.getinfo(name))
            entry.filename = f"shared/{number}.pdf"
            entry.file_size = 0
            archive.filelist.append(entry)
        archive.comment = b""  # has the directory written again


def patch(path: str, name: str, local_offset: int, value: int) -> None:
    """Sets a 32-bit field in both headers of an entry; the central one has it two bytes later."""
    with zipfile.ZipFile(path) as archive:
        local = archive.getinfo(name).header_offset
    data = bytearray(pathlib.Path(path).read_bytes())
    central = data.rindex(name.encode()) - CENTRAL_HEADER_SIZE
    assert data[central : central + 4] == b"PK\1\2"
    struct.pack_into("<I", data, local + local_offset, value)
    struct.pack_into("<I", data, central + local_offset + 2, value)
    pathlib.Path(path).write_bytes(data)


def declare_size(path: str, name: str, size: str) -> None:
    patch(path, name, 22, int(size))


def spoil_checksum(path: str, name: str) -> None:
    patch(path, name, 14, 0xBAD)


if __name__ == "__main__":
    verbs = {verb.__name__: verb for verb in (add, link, zeros, many, share, declare_size, spoil_checksum)}
    verbs[sys.argv[2]](sys.argv[1], *sys.argv[3:])
