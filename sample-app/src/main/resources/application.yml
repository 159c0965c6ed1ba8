server:
  address: 127.0.0.1

pyconvert:
  defaults: 2
  python:
    requirements: classpath:python/pyproject.toml
  timeout: 10s
  cast:
    accept-nan: false

# No value may be missing, so the Python code need not check for None.
spring.jackson:
  deserialization:
    fail-on-null-creator-properties: true
    accept-float-as-int: false

management:
  endpoints.web.exposure.include: health, pyconvert
---
# Python runs in worker processes, not in the JVM, and so needs no compiler.
spring.config.activate.on-profile: processes
pyconvert.processes: 2
