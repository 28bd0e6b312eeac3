"""terminator.py BROKER_PORT: prints a loopback port on which it ends TLS, with broker.pem and broker.key.

Like any proxy, it passes on in one record whatever has come. SIGUSR1 cuts all its connections.
"""
import asyncio
import contextlib
import signal
import ssl
import sys

GATHERING_SECONDS = 0.05
writers: set[asyncio.StreamWriter] = set()


async def copy(source: asyncio.StreamReader, target: asyncio.StreamWriter, pause: float) -> None:
    writers.add(target)
    with contextlib.suppress(OSError):
        while first := await source.read(1):
            await asyncio.sleep(pause)
            rest = b""
            with contextlib.suppress(asyncio.TimeoutError):
                rest = await asyncio.wait_for(source.read(16000), GATHERING_SECONDS)
            target.write(first + rest)
    target.close()
    writers.discard(target)


async def serve(from_client: asyncio.StreamReader, to_client: asyncio.StreamWriter) -> None:
    from_broker, to_broker = await asyncio.open_connection("127.0.0.1", int(sys.argv[1]))
    await asyncio.gather(copy(from_client, to_broker, 0), copy(from_broker, to_client, GATHERING_SECONDS))


def cut() -> None:
    for writer in writers:
        writer.transport.abort()


async def main() -> None:
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain("broker.pem", "broker.key")
    server = await asyncio.start_server(serve, "127.0.0.1", 0, ssl=tls)
    asyncio.get_running_loop().add_signal_handler(signal.SIGUSR1, cut)
    print(server.sockets[0].getsockname()[1], flush=True)
    await server.serve_forever()


asyncio.run(main())
