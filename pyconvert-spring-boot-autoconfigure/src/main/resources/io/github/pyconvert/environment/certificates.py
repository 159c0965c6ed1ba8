"""Tells an unpacked CPython's OpenSSL where CA certificates are. `ssl` imports it there.

OpenSSL's own default is a folder of the machine that built it.
"""

import os
import sys

BUNDLES = (
    "/etc/ssl/certs/ca-certificates.crt",
    "/etc/pki/tls/certs/ca-bundle.crt",
    "/etc/ssl/ca-bundle.pem",
    "/etc/ssl/cert.pem",
    os.path.join(sys.base_prefix, "ssl", "jvm.pem"),
)

if "SSL_CERT_FILE" not in os.environ:
    os.environ["SSL_CERT_FILE"] = next(filter(os.path.isfile, BUNDLES), os.devnull)
os.environ.setdefault("SSL_CERT_DIR", "/etc/ssl/certs")
