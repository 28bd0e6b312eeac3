"""Makes the two descriptions of a ZIP archive disagree: skew_zip.py ARCHIVE VERB [NAME]"""

import dataclasses
import pathlib
import struct
import sys
import zipfile
import zlib


@dataclasses.dataclass
class Entry:
    name: bytes
    content: bytes
    local_name: bytes = b""
    extra: bytes = b""
    deflated: bool = False  # and with its sizes after the data
    slack: bytes = b""  # inside the entry, after its content
    after: bytes = b""

    def stored(self) -> bytes:
        return (zlib.compress(self.content, wbits=-15) if self.deflated else self.content) + self.slack

    def sizes(self) -> bytes:
        return struct.pack("<III", zlib.crc32(self.content), len(self.stored()), len(self.content))

    def header(self, name: bytes, sizes: bytes) -> bytes:
        start = struct.pack("<5H", 20, 8 * self.deflated, 8 * self.deflated, 0, 33)
        return start + sizes + struct.pack("<HH", len(name), len(self.extra))

    def local(self) -> bytes:
        name = self.local_name or self.name
        header = self.header(name, bytes(12) if self.deflated else self.sizes())
        descriptor = b"PK\7\10" + self.sizes() if self.deflated else b""
        return b"PK\3\4" + header + name + self.extra + self.stored() + descriptor + self.after

    def central(self, offset: int) -> bytes:
        rest = struct.pack("<3HII", 0, 0, 0, 0, offset)
        return b"PK\1\2\24\0" + self.header(self.name, self.sizes()) + rest + self.name + self.extra


def build(entries: list[Entry], start: int = 0) -> bytes:
    body = directory = b""
    for entry in entries:
        directory += entry.central(start + len(body))
        body += entry.local()
    end = struct.pack("<4HIIH", 0, 0, len(entries), len(entries), len(directory), start + len(body), 0)
    return body + directory + b"PK\5\6" + end


def with_two_directories(entries: list[Entry], entry: Entry) -> bytes:
    """The entry is changed in place. A second directory, in an extra field of the first, has the original."""
    plain = build(entries)
    (start,) = struct.unpack("<I", plain[-6:-2])
    end = bytearray(plain[-22:])
    directory = bytearray(plain[start:-22])
    hidden_at = start + len(directory) + 4
    second = directory.replace(entry.central(plain.index(entry.local())), entry.central(hidden_at))
    hidden = entry.local() + second + end[:16] + struct.pack("<IH", hidden_at + len(entry.local()), 0)
    extra = struct.pack("<HH", 0xFFFF, len(hidden)) + hidden
    struct.pack_into("<H", directory, directory.rindex(b"PK\1\2") + 30, len(extra))
    struct.pack_into("<I", end, 12, len(directory) + len(extra))
    return plain[:start].replace(entry.content, entry.content.swapcase()) + directory + extra + end


def with_wrong_directory_size(entries: list[Entry]) -> bytes:
    """libzip passes over the last end record, and takes a true one from an extra field of the directory."""
    plain = build(entries)
    (start,) = struct.unpack("<I", plain[-6:-2])
    end = bytearray(plain[-22:])
    directory = bytearray(plain[start:-22])
    hidden = directory + end[:16] + struct.pack("<IH", start + len(directory) + 4, 0)
    extra = struct.pack("<HH", 0xFFFF, len(hidden)) + hidden
    struct.pack_into("<H", directory, directory.rindex(b"PK\1\2") + 30, len(extra))
    struct.pack_into("<I", end, 12, len(hidden))
    return plain[:start] + directory + extra + end


def skew(entries: list[Entry], verb: str, entry: Entry) -> bytes:
    unlisted = Entry(b"aasx/unlisted.xml", b"<unlisted/>").local()
    if verb == "two-directories":
        return with_two_directories(entries, entry)
    if verb == "directory-size":
        return with_wrong_directory_size(entries)
    if verb == "unlisted-in-folder":
        return build([*entries, Entry(b"aasx/", b"", slack=unlisted)])
    if verb == "unlisted-first":
        return unlisted + build(entries, len(unlisted))
    if verb == "unlisted-after":
        entry.after = unlisted
    elif verb == "unlisted-inside":
        entry.deflated = True
        entry.slack = b"PK\7\10" + entry.sizes() + unlisted
    elif verb == "local-name":
        entry.local_name = entry.name[:-1] + b"_"
    elif verb == "unicode-name":
        other = entry.name[:-1] + b"_"
        entry.extra = struct.pack("<HHBI", 0x7075, 5 + len(entry.name), 1, zlib.crc32(other)) + entry.name
        entry.name = other
    elif verb == "streamed":
        entry.deflated = True
    else:
        raise SystemExit(f"unknown verb {verb}")
    return build(entries)


def main(path: str, verb: str, name: str = "aasx/data.xml") -> None:
    with zipfile.ZipFile(path) as archive:
        entries = {each: Entry(each.encode(), archive.read(each)) for each in archive.namelist()}
    pathlib.Path(path).write_bytes(skew(list(entries.values()), verb, entries[name]))


if __name__ == "__main__":
    main(*sys.argv[1:])
