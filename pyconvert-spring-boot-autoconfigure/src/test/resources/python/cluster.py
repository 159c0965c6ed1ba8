"""Work for a Dask cluster on this machine."""

import time

from distributed import Client

client = None
last = []


def start():
    global client
    client = Client(
        n_workers=1, threads_per_worker=2, processes=False, protocol="tcp://", host="127.0.0.1", dashboard_address=None
    )


def stop():
    cluster = client.cluster
    client.close()
    cluster.close()


def square(number, seconds):
    last[:] = [client.submit(lambda: time.sleep(seconds) or {"value": number**3 // number}, pure=False)]
    return last[0]


def status():
    return last[0].status
