#!/usr/bin/python3
"""A small AAS repository on loopback: strict, or with the habits of real servers, and with faults on demand.

It works in FOLDER. There it writes its `port`, a line for each request into `log` and `requests.jsonl`, and it
takes the file `faults` whenever that appears. Each line of it is: METHOD PATTERN TIMES ACTION [ARGUMENT]...
See Connection.misbehave for the actions.
"""
import argparse
import base64
import copy
import itertools
import json
import mmap
import os
import re
import socket
import socketserver
import ssl
import tempfile
import threading
import time
from dataclasses import dataclass, field
from typing import Any, BinaryIO, Iterator, Optional
from urllib.parse import parse_qs, unquote, urlsplit

Json = dict[str, Any]
HABITS = ("paging", "post-only", "attachments", "unimplemented", "normalises", "one-id-space", "no-unsigned",
          "ignores-filter", "no-element-put", "no-concepts", "gaps", "secret-in-form")
KINDS = {"shells": "AssetAdministrationShell", "submodels": "Submodel", "concept-descriptions": "ConceptDescription"}
CHUNK = 1 << 20


@dataclass
class Content:
    """A stretch of a request's body, which is in a file if it is large."""
    source: Any
    start: int
    end: int

    def chunks(self) -> Iterator[bytes]:
        for offset in range(self.start, self.end, CHUNK):
            yield self.source[offset:min(offset + CHUNK, self.end)]

    def equals(self, other: "Content") -> bool:
        return all(one == two for one, two in itertools.zip_longest(self.chunks(), other.chunks()))


@dataclass
class Request:
    method: str
    target: str
    headers: dict[str, str]
    body: Any
    parts: dict[str, tuple[str, Content]] = field(default_factory=dict)

    def query(self, name: str) -> Optional[str]:
        return parse_qs(urlsplit(self.target).query).get(name, [None])[0]


@dataclass
class Reply:
    status: int
    body: Any = None
    headers: dict[str, str] = field(default_factory=dict)


class Refusal(Exception):
    def __init__(self, status: int, text: str) -> None:
        self.reply = Reply(status, {"success": False, "messages": [{"messageType": "Error", "text": text}]})


def require(condition: Any, status: int, text: str) -> None:
    if not condition:
        raise Refusal(status, text)


def decode(text: str) -> str:
    require(re.fullmatch(r"[A-Za-z0-9_-]+", text), 400, "not base64url without padding")
    return base64.urlsafe_b64decode(text + "==").decode()


def objects(tree: Any) -> Iterator[Json]:
    if isinstance(tree, dict):
        yield tree
    if isinstance(tree, (dict, list)):
        for child in list(tree.values() if isinstance(tree, dict) else tree):
            yield from objects(child)


def children(owner: Json) -> list[Json]:
    if owner["modelType"] == "Operation":
        return [each["value"] for name in ("input", "output", "inoutput") for each in owner.get(name + "Variables", [])]
    members = (owner.get(name) for name in ("submodelElements", "value", "statements", "annotations"))
    return next((member for member in members if isinstance(member, list)), [])


def element_at(owner: Json, path: str) -> Json:
    for name, index in re.findall(r"([^.\[\]]+)|\[(\d+)\]", unquote(path)):
        is_list = owner["modelType"] == "SubmodelElementList"
        found = [child for place, child in enumerate(children(owner))
                 if (str(place) == index if is_list else child.get("idShort") == name)]
        require(found, 404, f"no element at {path}")
        owner = found[0]
    return owner


def read_parts(request: Request) -> None:
    boundary = b"--" + request.headers["content-type"].partition("boundary=")[2].encode()
    start = len(boundary)
    while request.body[start:start + 2] == b"\r\n":
        content = request.body.find(b"\r\n\r\n", start) + 4
        end = request.body.find(b"\r\n" + boundary, content)
        head = request.body[start:content].decode()
        media = re.findall(r"Content-Type: (.*)\r", head)
        request.parts[re.findall(r' name="(.*?)"', head)[0]] = ("".join(media), Content(request.body, content, end))
        start = end + 2 + len(boundary)


class Repository:
    def __init__(self, habits: list[str]) -> None:
        self.habits = habits
        self.items: dict[str, dict[str, Json]] = {kind: {} for kind in KINDS}
        self.files: dict[Any, Content] = {}

    def answer(self, request: Request, steps: list[str]) -> Reply:
        kind = steps[0]
        require(kind in KINDS and (kind != "concept-descriptions" or "no-concepts" not in self.habits), 404, "no such path")
        require("unimplemented" not in self.habits or (not request.query("extent") and steps[-1] != "thumbnail"),
                501, "not implemented")
        if len(steps) == 1:
            return self.create(kind, request) if request.method == "POST" else self.page(kind, request)
        name = decode(steps[1])
        if len(steps) == 2 and request.method == "PUT":
            is_new = name not in self.items[kind]
            require(not is_new or "post-only" not in self.habits, 404, f"no {name}")
            self.items[kind][name] = self.admit(kind, request)
            return Reply(201 if is_new else 204)
        require(name in self.items[kind], 404, f"no {name}")
        item = self.items[kind][name]
        if len(steps) == 2:
            require(request.method == "GET", 405, "not allowed")
            return Reply(200, self.shown(item, request))
        if steps[2:] == ["asset-information", "thumbnail"]:
            return self.file(request, item["assetInformation"].get("defaultThumbnail", {}), "path", (name, ""))
        require(steps[2] == "submodel-elements" and "[" not in steps[3], 404, "no such path")
        element = element_at(item, steps[3])
        if steps[4:] == ["attachment"]:
            require(element["modelType"] == "File", 405, "not a File")
            return self.file(request, element, "value", (name, steps[3]))
        require(request.method == "PUT" and "no-element-put" not in self.habits, 405, "not allowed")
        element.clear()
        element.update(json.loads(request.body[:]))
        return Reply(204)

    def admit(self, kind: str, request: Request) -> Json:
        require(request.headers.get("content-type") == "application/json", 415, "not JSON")
        item: Json = json.loads(request.body[:])
        require(item.get("modelType") == KINDS[kind] and item.get("id"), 400, f"not a {KINDS[kind]}")
        for each in objects(item) if self.habits else ():
            if "no-unsigned" in self.habits and isinstance(each.get("value"), list):
                each["value"] = [child for child in each["value"] if child.get("valueType") != "xs:unsignedInt"]
            if "normalises" in self.habits:
                normalise(each)
        return item

    def create(self, kind: str, request: Request) -> Reply:
        item = self.admit(kind, request)
        rivals = KINDS if "one-id-space" in self.habits else [kind]
        require(all(item["id"] not in self.items[each] for each in rivals), 409, f"{item['id']} exists")
        self.items[kind][item["id"]] = item
        return Reply(201, item)

    def shown(self, item: Json, request: Request) -> Json:
        if request.query("extent") == "withBlobValue" or "unimplemented" in self.habits:
            return item
        item = copy.deepcopy(item)
        for each in objects(item):
            if each.get("modelType") == "Blob":
                each.pop("value", None)
        return item

    def page(self, kind: str, request: Request) -> Reply:
        items = list(self.items[kind].values())
        wanted = request.query("assetIds")
        if wanted and "ignores-filter" not in self.habits:
            pair = json.loads(decode(wanted))
            items = [each for each in items if each["assetInformation"].get(pair["name"]) == pair["value"]]
        cursor = request.query("cursor")
        if "paging" in self.habits:
            start = int(cursor or 1) - 1
            chosen, paging = items[start:start + 10], {"cursor": str(start + 10)}
        else:
            require(not cursor or cursor.startswith("a+b=&#"), 400, "not my cursor")
            start = int(cursor[6:]) if cursor else 0
            slots: list[Any] = items[:3] + [None] * 20 + items[3:] if "gaps" in self.habits else items
            end = start + min(7, int(request.query("limit") or 7))
            chosen = [each for each in slots[start:end] if each]
            paging = {"cursor": f"a+b=&#{end}"} if end < len(slots) else {}
        return Reply(200, {"paging_metadata": paging, "result": [self.shown(each, request) for each in chosen]})

    def file(self, request: Request, holder: Json, member: str, key: Any) -> Reply:
        by_name = "attachments" in self.habits
        if request.method == "PUT":
            require(set(request.parts) == {"fileName", "file"}, 400, "fileName and file are needed")
            name = b"".join(request.parts["fileName"][1].chunks()).decode()
            media, content = request.parts["file"]
            if by_name:
                require(member not in holder or member == "path", 409, "it has a file")
                require(name.startswith("/"), 400, "fileName must start with /")
                require(media == holder.get("contentType", media), 415, "not the File's type")
                while name in self.files and not self.files[name].equals(content):
                    name = "/other" + name
            self.files[name if by_name else key] = content
            holder[member] = name
            return Reply(204)
        key = holder.get(member) if by_name else key
        if request.method == "DELETE":
            require(holder.pop(member, None), 404, "no file")
            self.files.pop(key, None)
            return Reply(200)
        require(member in holder and key in self.files, 404, "no file")
        return Reply(200, self.files[key])


def normalise(each: Json) -> None:
    value = each.get("value")
    if isinstance(value, str) and each.get("valueType") in ("xs:double", "xs:float", "xs:decimal"):
        each["value"] = re.sub(r"^(\d+\.\d+?)0+$", r"\1", value)
    if isinstance(value, str) and each.get("valueType") == "xs:dateTime":
        each["value"] = value.replace("Z", "+00:00")
    if each.get("kind") == "Instance":
        del each["kind"]
    if each.get("modelType") == "SubmodelElementList":
        each.setdefault("orderRelevant", True)


class Server(socketserver.ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 128

    def __init__(self, options: argparse.Namespace) -> None:
        super().__init__(("127.0.0.1", 0), Connection)
        self.options = options
        self.repository = Repository(options.habit)
        self.lock = threading.Lock()
        self.faults: list[list[str]] = []
        self.tokens: dict[str, int] = {}
        self.connections = itertools.count(1)
        self.tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER) if options.cert else None
        if self.tls:
            self.tls.load_cert_chain(options.cert)
        if self.tls and options.client_ca:
            self.tls.load_verify_locations(options.client_ca)
            self.tls.verify_mode = ssl.CERT_REQUIRED
        self.log = open("log", "a", buffering=1)
        self.details = open("requests.jsonl", "a", buffering=1)

    def fault_for(self, request: Request) -> list[str]:
        if os.path.exists("faults"):
            with open("faults") as lines:
                self.faults = [line.split() for line in lines if line.strip()]
            os.remove("faults")
        for fault in self.faults:
            if fault[0] in ("*", request.method) and re.search(fault[1], request.target) and int(fault[2]):
                fault[2] = str(int(fault[2]) - 1)
                return fault[3:]
        return []

    def grant(self, request: Request) -> Reply:
        form = {name: values[0] for name, values in parse_qs(request.body.decode()).items()}
        if "secret-in-form" in self.options.habit:
            login = f"{form.get('client_id')}:{form.get('client_secret')}"
        else:
            login = unquote(base64.b64decode(request.headers.get("authorization", "")[6:]).decode())
        if login != self.options.client or form["grant_type"] != "client_credentials":
            return Reply(401, {"error": "invalid_client", "error_description": request.body.decode()})
        token = f"granted-{len(self.tokens)}"
        self.tokens["Bearer " + token] = self.options.token_uses
        return Reply(200, {"access_token": token, "token_type": "Bearer", "expires_in": self.options.token_seconds})

    def answer(self, request: Request) -> Reply:
        path = urlsplit(request.target).path
        shown = request.headers.get("authorization", "")
        try:
            if path == "/token":
                return self.grant(request)
            if self.options.client:
                require(self.tokens.get(shown), 401, f"{shown} has expired")
                self.tokens[shown] -= 1
            require(self.options.authorization in (None, shown), 401, f"{shown} is unknown")
            require(path.startswith("/api/"), 404, "no such path")
            return self.repository.answer(request, path.split("/")[2:])
        except Refusal as refusal:
            return refusal.reply

    def record(self, request: Request, connection: int, outcome: Any) -> None:
        if not self.options.quiet:
            print(request.method, request.target, outcome, file=self.log)
            print(json.dumps({"method": request.method, "target": request.target, "headers": request.headers,
                              "parts": list(request.parts), "connection": connection, "time": time.monotonic(),
                              "body": "" if request.parts else request.body[:200].decode(errors="replace")}),
                  file=self.details)


class Connection(socketserver.BaseRequestHandler):
    server: Server

    def handle(self) -> None:
        self.number = next(self.server.connections)
        self.request.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        try:
            if self.server.tls:
                self.request = self.server.tls.wrap_socket(self.request, server_side=True)
            with self.request.makefile("rb") as stream:
                while (request := self.read(stream)) and self.serve(request):
                    pass
        except OSError:
            pass
        self.request.close()

    def read(self, stream: BinaryIO) -> Optional[Request]:
        words = stream.readline().decode().split()
        headers: dict[str, str] = {}
        while line := stream.readline().decode().strip():
            name, _, value = line.partition(":")
            headers[name.lower()] = value.strip()
        if "expect" in headers:
            self.request.sendall(b"HTTP/1.1 100 Continue\r\n\r\n")
        size = int(headers.get("content-length", 0))
        if size <= CHUNK:
            body: Any = stream.read(size)
        else:
            with tempfile.TemporaryFile() as file:
                while file.tell() < size and file.write(stream.read(min(CHUNK, size - file.tell()))):
                    pass
                file.flush()
                body = mmap.mmap(file.fileno(), 0) if file.tell() else b""
        if not words or len(body) < size:
            return None
        request = Request(words[0], words[1], headers, body)
        if headers.get("content-type", "").startswith("multipart/form-data"):
            read_parts(request)
        return request

    def serve(self, request: Request) -> bool:
        with self.server.lock:
            fault = self.server.fault_for(request)
            reply = self.server.answer(request) if fault[:1] in ([], ["pass"], ["lose-reply"]) else None
            self.server.record(request, self.number, reply.status if reply else fault[0])
        if reply is None or fault[:1] == ["lose-reply"]:
            reply = self.misbehave(request, fault[0], fault[1:])
        if reply:
            self.send(reply)
        return reply is not None

    def misbehave(self, request: Request, action: str, arguments: list[str]) -> Optional[Reply]:
        """None hangs up, as `drop` does before the work and `lose-reply` after it."""
        if action.isdigit():
            reply = Refusal(int(action), "not now").reply
            return Reply(reply.status, reply.body, dict(each.split("=", 1) for each in arguments))
        if action == "redirect":
            return Reply(307, None, {"Location": arguments[0] + request.target})
        if action == "file":
            with open(arguments[1], "rb") as file:
                return Reply(int(arguments[0]), file.read())
        if action == "pages":
            number = int(request.query("cursor") or 0) + 1
            return Reply(200, {"paging_metadata": {"cursor": str(number)}, "result": [{"id": f"urn:{number}"}]})
        if action == "half":
            self.request.sendall(b"HTTP/1.1 200 OK\r\nContent-Length: 100\r\n\r\n{")
        if action in ("endless", "trickle"):
            self.request.sendall(b'HTTP/1.1 200 OK\r\n\r\n{"result": [')
            while True:
                self.request.sendall(b" " * (CHUNK if action == "endless" else 1))
                time.sleep(0 if action == "endless" else 0.02)
        if action == "hang":
            self.request.recv(1)
        return None

    def send(self, reply: Reply) -> None:
        body = json.dumps(reply.body).encode() if isinstance(reply.body, dict) else reply.body or b""
        content = body if isinstance(body, Content) else Content(body, 0, len(body))
        headers = {"Content-Length": str(content.end - content.start), **reply.headers}
        head = f"HTTP/1.1 {reply.status} -\r\n" + "".join(f"{name}: {value}\r\n" for name, value in headers.items())
        chunks = content.chunks()
        self.request.sendall(head.encode() + b"\r\n" + next(chunks, b""))
        for chunk in chunks:
            self.request.sendall(chunk)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder")
    parser.add_argument("--habit", action="append", choices=HABITS, default=[])
    parser.add_argument("--authorization", help="the header that it demands")
    parser.add_argument("--client", help="ID:SECRET, which gets tokens at /token")
    parser.add_argument("--token-uses", type=int, default=-1)
    parser.add_argument("--token-seconds", type=int, default=3600)
    parser.add_argument("--cert", help="with its key")
    parser.add_argument("--client-ca")
    parser.add_argument("--quiet", action="store_true")
    options = parser.parse_args()
    os.chdir(options.folder)
    with Server(options) as server:
        with open("port", "w") as port:
            print(server.server_address[1], file=port)
        server.serve_forever()


if __name__ == "__main__":
    main()
