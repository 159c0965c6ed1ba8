"""The serving benchmark's model behind other servers, on loopback. The environment says which, and how."""

import os
import sys

import fraud
import litserve
import mosec
import pandas as pd
import uvicorn
from fastapi import FastAPI

HOST, PORT, MODEL = "127.0.0.1", int(os.environ["PORT"]), os.environ["MODEL"]
WORKERS, WAIT_MS = int(os.environ["WORKERS"]), int(os.environ["WAIT_MS"])


class Mosec(mosec.Worker):
    def __init__(self):
        self.scorer = fraud.load(MODEL)

    def forward(self, payments):
        return self.scorer.score(pd.DataFrame(payments))


class LitServe(litserve.LitAPI):
    def setup(self, device):
        self.scorer = fraud.load(MODEL)

    def predict(self, payments):
        return self.scorer.score(pd.DataFrame(payments))


def fastapi():
    app, scorer = FastAPI(), fraud.load(MODEL)

    @app.post("/inference")
    async def score(payment: dict):
        return scorer.score(pd.DataFrame([payment]))[0]

    return app


if __name__ == "__main__":
    name = os.environ["SERVER"]
    if name == "mosec":
        sys.argv += ["--address", HOST, "--port", str(PORT), "--log-level", "error"]
        server = mosec.Server()
        server.append_worker(Mosec, num=WORKERS, max_batch_size=64, max_wait_time=WAIT_MS)
        server.run()
    elif name == "LitServe":
        api = LitServe(api_path="/inference", max_batch_size=64, batch_timeout=WAIT_MS / 1000)
        server = litserve.LitServer(api, accelerator="cpu", workers_per_device=WORKERS, fast_queue=True)
        server.run(host=HOST, port=PORT, log_level="error", generate_client_file=False)
    else:
        uvicorn.run("model_servers:fastapi", factory=True, host=HOST, port=PORT, workers=WORKERS, log_level="error")
