"""The benchmarks' small call as an HTTP service on loopback. It prints its port, and ends with its standard input."""

import os
import socket
import sys
import threading

import uvicorn
import workloads
from fastapi import FastAPI
from pydantic import BaseModel

app = FastAPI()


class Order(BaseModel):
    id: int
    sku: str
    quantity: int
    price: float


@app.post("/quote")
async def quote(order: Order):
    return workloads.quote(vars(order))


def end_with_input():
    sys.stdin.read()
    os._exit(0)


if __name__ == "__main__":
    threading.Thread(target=end_with_input).start()
    listener = socket.create_server(("127.0.0.1", 0))
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    print(listener.getsockname()[1], flush=True)
    uvicorn.Server(uvicorn.Config(app, log_level="error")).run([listener])
