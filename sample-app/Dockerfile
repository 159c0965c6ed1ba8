# From the repository's root:
#   mvn -Dquick -DskipTests -Ppackaged-python -pl sample-app -am package
#   docker build --platform linux/amd64 -t sample-app sample-app
#   docker run --read-only --tmpfs /tmp -p 127.0.0.1:8080:8080 sample-app
# The jar brings CPython, and worker processes need no compiler, so the image needs only Java.
FROM eclipse-temurin:21-jre

ENV SPRING_PROFILES_ACTIVE=processes \
    PYCONVERT_PYTHON_CACHEDIRECTORY=/opt/pyconvert \
    SERVER_ADDRESS=0.0.0.0

COPY target/sample-app-*.jar /opt/app.jar

# One start unpacks Python and installs the requirements, so that a container needs no package index.
RUN mkdir -m 755 /opt/pyconvert \
    && PIP_NO_CACHE_DIR=1 java -Dspring.context.exit=onRefresh -jar /opt/app.jar

USER 10001
EXPOSE 8080
ENTRYPOINT ["java", "-jar", "/opt/app.jar"]
